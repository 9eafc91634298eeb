-- Stored corpora.
-- key: corpus
CREATE VIEW corpora AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    CAST(m.value AS BIGINT) AS sentences,  -- Its number of sentences.
    o.size AS tokens,  -- Its number of tokens, punctuation included.
FROM _store.objects o
JOIN _store.metrics m ON m.object_id = o.object_id AND m.metric = 'sentences'
WHERE o.kind = 'corpus';

-- The sentences of each corpus.
-- key: corpus, sentence_id
CREATE VIEW sentences AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    s.sentence_id,  -- The sentence's number, from 1, in file order.
    s.source,  -- The file it came from.
    s.text,  -- Its text as the file gives it, or else its tokens joined by spaces.
    s.length,  -- Its number of tokens, punctuation included.
    s.document,  -- The CoNLL-U newdoc id in force, or else the source.
FROM _store.sentences s JOIN _store.objects o USING (object_id);

-- The tokens of each sentence. A value that the file lacks is NULL.
-- key: corpus, sentence_id, position
CREATE VIEW tokens AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    t.sentence_id,  -- The sentence.
    t.position,  -- The token's place in it, from 1.
    y.form,  -- The token as written.
    y.lemma,  -- Its lemma.
    y.upos,  -- Its Universal Dependencies tag.
    y.xpos,  -- Its tag in the corpus's own tagset.
    y.feats,  -- Its morphological features.
    t.head,  -- The position of its head; 0 for the root.
    r.deprel,  -- Its relation to that head.
    t.deps,  -- Its enhanced dependencies.
    t.misc,  -- CoNLL-U's MISC field.
    t.word_no IS NULL AS is_punctuation,  -- Whether induction counts it as punctuation.
FROM _store.token_codes t
JOIN _store.objects o USING (object_id)
JOIN _store.word_types y USING (object_id, type_id)
JOIN _store.relations r USING (object_id, relation_id);

-- Phrase-structure trees, for sentences loaded from Penn brackets.
-- key: corpus, sentence_id
CREATE VIEW trees AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    s.sentence_id,  -- The sentence.
    s.tree,  -- Its brackets on one line, null elements included.
FROM _store.sentences s JOIN _store.objects o USING (object_id) WHERE s.tree IS NOT NULL;

-- CoNLL-U range lines and empty nodes, which are kept but are not tokens.
-- key: corpus, sentence_id, position
CREATE VIEW extra_lines AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    e.sentence_id,  -- The sentence.
    e.position,  -- The line's place among the sentence's extra lines, from 1.
    e.words_before,  -- The number of tokens above it.
    e.line,  -- The line as written.
FROM _store.extra_lines e JOIN _store.objects o USING (object_id);

-- Malformed sentences that LOAD passed over under on_error = skip.
-- key: corpus, source, line
CREATE VIEW rejected AS
SELECT
    o.name AS corpus,  -- The corpus's name.
    r.source,  -- The file.
    r.line,  -- The line at fault.
    r.reason,  -- What is wrong with it.
    r.text,  -- The sentence as written.
FROM _store.rejected r JOIN _store.objects o USING (object_id);

-- The words of each domain dictionary. A number means nothing outside its own dictionary.
-- key: dictionary, domain, rank
CREATE VIEW domains AS
SELECT
    o.name AS dictionary,  -- The dictionary's name.
    d.domain,  -- The domain's number, written <17> in a pattern.
    d.word,  -- A member, in lower case: a lemma if it has a upos, or else a word form. A member has one domain at most.
    d.rank,  -- How typical the word is of its domain, from 1.
    d.frequency,  -- Its occurrences in the dictionary's corpus.
    d.label,  -- The domain's name, if it came from a table that names it.
    d.upos,  -- The lemma's part of speech. NULL for a word form, which matches whatever its tag.
FROM _store.domains d JOIN _store.objects o USING (object_id);
