-- Each step but the first counts a lemma's contexts of one kind. A context is two numbers.

-- step: arcs
-- An arc's role is its relation with its adposition or conjunction, so that "in" and "with" differ.
WITH relations AS (SELECT relation_id, split_part(deprel, ':', 1) AS base FROM {relations}),
markers AS (
    SELECT head_no AS token_no, arg_max(lemma_id, token_no) AS marker
    FROM lemma_tokens JOIN relations USING (relation_id) WHERE base IN ('case', 'mark') GROUP BY 1
)
SELECT d.lemma_id AS dependent, h.lemma_id AS head, base IS NOT DISTINCT FROM 'conj' AS is_conjunct,
    (CAST(d.relation_id + 1 AS BIGINT) << 32) + coalesce(marker + 1, 0) AS role
FROM lemma_tokens d JOIN lemma_tokens h ON h.token_no = d.head_no
JOIN relations ON relations.relation_id = d.relation_id
LEFT JOIN markers m ON m.token_no = d.token_no;

-- step: dependencies
-- Conjuncts are alike whichever comes first.
SELECT dependent AS lemma_id, if(is_conjunct, 0, role) AS a, head AS b FROM lemma_arcs
UNION ALL
SELECT head, if(is_conjunct, 0, -role), dependent FROM lemma_arcs;

-- step: roles
SELECT dependent AS lemma_id, role AS a, 0 AS b FROM lemma_arcs
UNION ALL
SELECT head, -role, 0 FROM lemma_arcs;

-- step: window
SELECT w.lemma_id, w.distance AS a, n.lemma_id AS b
FROM (
    SELECT *, token_no + distance AS other FROM lemma_tokens SEMI JOIN wanted_lemmas USING (lemma_id),
        (SELECT range AS distance FROM range(-{window}, {window} + 1) WHERE range <> 0)
) w JOIN lemma_tokens n ON n.token_no = w.other AND n.sentence_id = w.sentence_id;

-- step: topic
-- The nearest content words of the sentence, and the lemma itself, which they have as a context.
WITH content AS (
    SELECT lemma_id, sentence_id, row_number() OVER (ORDER BY token_no) AS place
    FROM lemma_tokens SEMI JOIN content_lemmas USING (lemma_id)
)
SELECT w.lemma_id, 0 AS a, n.lemma_id AS b
FROM (SELECT *, place + range AS other FROM content, range(-{reach}, {reach} + 1)) w
JOIN content n ON n.place = w.other AND n.sentence_id = w.sentence_id;

-- step: counted
-- A context that only one lemma has makes no two alike.
SELECT place AS row, dense_rank() OVER (ORDER BY a, b) - 1 AS context, n
FROM (
    SELECT place, a, b, count(*) AS n FROM ({contexts}) JOIN wanted_lemmas USING (lemma_id)
    GROUP BY place, a, b QUALIFY count(*) OVER (PARTITION BY a, b) > 1
)
ORDER BY context, row;
