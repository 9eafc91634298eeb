-- How well a learned ECG predicted core arguments at each iteration, as in Bryant's Table 8.1.
-- key: grammar, iteration, part
CREATE VIEW learning_iterations AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    i.iteration,  -- How often the parameters had been re-estimated; 0 is the starting grammar.
    i.part,  -- training or validation.
    i.correct / nullif(i.predicted, 0) AS "precision",  -- The share of predicted arguments that are annotated.
    i.correct / nullif(i.annotated, 0) AS recall,  -- The share of annotated arguments that are predicted.
    2 * i.correct / nullif(i.predicted + i.annotated, 0) AS f1,  -- Their harmonic mean.
    i.states / nullif(i.utterances, 0) AS states,  -- The mean number of parser states for an utterance.
    i.utterances,  -- The annotated utterances in this part.
    i.parsed / nullif(i.utterances, 0) AS parsed,  -- The share of them with an analysis.
    i.kept,  -- Whether the grammar has this iteration's parameters.
FROM _store.ecg_iterations i JOIN _store.objects o USING (object_id);
