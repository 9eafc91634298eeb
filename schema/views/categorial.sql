-- The derivations that PARSE stored for a corpus with a categorial grammar, and those that INDUCE cll chose for its own corpus.
-- key: parses, sentence_id, rank
CREATE VIEW derivations AS
SELECT
    p.parses,  -- The name that PARSE gave them; for those of INDUCE cll, the grammar's name.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus; NULL if the grammar was imported without it.
    d.sentence_id,  -- The sentence. One with no parse has no row.
    d.rank,  -- The derivation's place among the sentence's, from 1 for the best.
    d.category,  -- The category of the whole sentence.
    d.score,  -- Its natural log probability; NULL if the grammar has no probabilities.
    d.combinators,  -- The rules that it uses, from the top down, with spaces between.
    d.derivation,  -- The tree, in CCGbank's AUTO notation.
FROM _store.derivations d JOIN (
    SELECT object_id, parses, grammar, corpus FROM _store.parses
    UNION ALL
    SELECT g.object_id, g.name, g.name, c.name
    FROM _store.objects g
    LEFT JOIN _store.dependencies u ON u.object_id = g.object_id AND u.role = 'corpus'
    LEFT JOIN _store.objects c ON c.object_id = u.used_id
    WHERE g.kind = 'grammar'
) p USING (object_id);

-- What a cll grammar knows apart from its learned lexicon.
-- key: grammar, position
CREATE VIEW initial_knowledge AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    k.position,  -- The row's place, from 1.
    k.kind,  -- inventory, closed (a word's fixed category), marked (one that a mark allows) or prior (smoothing).
    k.entry,  -- The closed-class word, or the mark: N, V, or empty for any other word.
    k.category,  -- The category.
    k.weight,  -- A closed-class entry's probability, or the count that smoothing gives the category.
FROM _store.initial_knowledge k JOIN _store.objects o USING (object_id);

-- The seed class of each tag of an induced CCG.
-- key: grammar, tag
CREATE VIEW tag_classes AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    t.tag,  -- The tag.
    t.class,  -- noun, verb, conj, punctuation or other.
FROM _store.tag_classes t JOIN _store.objects o USING (object_id);

-- The rules by which an induced CCG parses.
-- key: grammar, parent, combinator, left_child, right_child
CREATE VIEW ccg_rules AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    r.parent,  -- The category that is expanded.
    r.combinator,  -- lex, top, or the rule as derivations show it, such as > or <B.
    r.left_child,  -- The first child's category; for lex, the tag.
    nullif(r.right_child, '') AS right_child,  -- The second child's category, if there is one.
    r.frequency,  -- Its expected uses in the training sentences.
    r.probability,  -- Its probability given the parent.
FROM _store.ccg_rules r JOIN _store.objects o USING (object_id);

-- The distributions of an induced CCG's model, whose products are the rules' probabilities.
-- key: grammar, distribution, context, outcome
CREATE VIEW distributions AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    d.distribution,  -- What is generated.
    d.context,  -- What it is conditioned on.
    d.outcome,  -- One value.
    d.probability,  -- Its probability in that context.
FROM _store.distributions d JOIN _store.objects o USING (object_id);

-- The course of learning: each pass of EM for ccg, and about 20 evenly spaced points for cll.
-- key: grammar, iteration
CREATE VIEW likelihoods AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    l.iteration,  -- The pass or point, from 1.
    l.max_length,  -- The longest sentences that it read, in words.
    l.sentences,  -- The sentences that it counted; for cll, the examples parsed so far.
    l.tokens,  -- Their words; NULL for a grammar stored before this was recorded.
    l.log_likelihood,  -- Their natural log likelihood; for cll, that of their current parses.
    l.lexicon_size,  -- The lexical entries in use at that point; NULL as for tokens.
FROM _store.likelihoods l JOIN _store.objects o USING (object_id);
