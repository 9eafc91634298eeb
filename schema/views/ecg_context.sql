-- What the ECG analyses that were made in a context refer to: one row for each candidate of each referring expression or omitted constituent.
-- key: parses, sentence_id, rank, reference, candidate
CREATE VIEW referents AS
SELECT
    p.parses,  -- The name that PARSE gave them.
    p.grammar,  -- The grammar.
    p.corpus,  -- The corpus.
    r.sentence_id,  -- The sentence.
    r.rank,  -- The analysis.
    r.reference,  -- The reference's number in the analysis, from 1.
    r.expression,  -- Its words; or, if it is omitted, its construction and constituent.
    r.omitted,  -- Whether it is an omitted constituent.
    r.roles,  -- The roles that it fills.
    r.path,  -- Its filler in bindings.
    r.type,  -- The ontology type that the analysis asks for.
    r.candidate,  -- The candidate's place, from 1.
    r.entity,  -- The candidate; NULL if there is none.
    r.score,  -- Its share of the candidates' salience.
    r.is_new,  -- Whether this expression brings it into the context.
FROM _store.ecg_referents r JOIN _store.parses p USING (object_id);
