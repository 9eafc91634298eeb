-- The dependencies that PARSE stored for a corpus: one row for each role of each word of each parse.
-- key: parses, sentence_id, rank, position, role
CREATE VIEW arcs AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    a.sentence_id,  -- The sentence.
    a.rank,  -- The parse's place among the sentence's, from 1 for the best.
    a.position,  -- The word's position.
    a.form,  -- The word.
    a.category,  -- Its category in this parse.
    a.role,  -- G for the link to its governor, or a need role.
    a.label,  -- The link's label.
    a.head,  -- The position linked to; 0 for a root or an empty need.
    a.features,  -- The word's features in this parse.
    a.score,  -- The parse's score; higher is better.
FROM _store.arcs a JOIN _store.parses p USING (object_id);

-- How each sentence fared when PARSE stored a corpus's dependencies.
-- key: parses, sentence_id
CREATE VIEW parse_status AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    t.sentence_id,  -- The sentence.
    t.status,  -- Under the grammar's own constraints: parsed, failed, or limit if a limit left it undecided.
    t.parse_count,  -- Its number of parses under them.
    t.capped,  -- Whether counting stopped at the cap.
    t.method,  -- What gave its rows of arcs: the grammar's method or a looser one; NULL if it has none.
    t.limit_reached,  -- The option that cut work short, if any; the count and the ranking may then be incomplete.
    t.position,  -- The word at which it failed.
    t.explanation,  -- Why it did not parse.
    s.text,  -- Its text.
FROM _store.parse_status t
JOIN _store.parses p USING (object_id)
JOIN _store.sentences s ON s.object_id = p.corpus_id AND s.sentence_id = t.sentence_id;

-- The governor links between words that a constraint dependency grammar saw, by which it ranks parses.
-- key: grammar, entry, category, label, modifiee_entry, modifiee_category, distance, rivals
CREATE VIEW attachments AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    a.entry,  -- The dependent, in lower case.
    a.category,  -- Its category.
    a.label,  -- The link's label.
    a.modifiee_entry,  -- Its governor, in lower case; a root's is itself.
    a.modifiee_category,  -- The governor's category.
    a.distance,  -- The governor's position less the dependent's, held between -8 and 8.
    a.rivals,  -- The words of the governor's category between the two, counted up to 3.
    a.frequency,  -- Its occurrences.
FROM _store.attachments a JOIN _store.objects o USING (object_id);
