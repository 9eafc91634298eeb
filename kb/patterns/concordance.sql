-- step: words
SELECT place AS start, place + 1 AS stop, sentence_id, position AS first, position AS last, type_id
FROM stream WHERE type_id IN (SELECT type_id FROM typed WHERE {test});

-- step: words_and_phrases
SELECT * FROM (
    {words}
    UNION ALL BY NAME
    SELECT * FROM phrases WHERE type_id IN (SELECT type_id FROM typed WHERE {test})
);

-- step: first_hits
SELECT sentence_id, start, stop,
    first AS first_{number}, last AS last_{number}, type_id AS type_{number}
FROM slot_{number};

-- step: next_hits
SELECT h.* REPLACE (s.stop AS stop),
    s.first AS first_{number}, s.last AS last_{number}, s.type_id AS type_{number}
FROM hits_{previous} h JOIN slot_{number} s ON {follows};

-- step: slice
coalesce(list_aggregate(h.excerpt[{first} - h.first_position + 1:{last} - h.first_position + 1], 'string_agg', ' '), '');

-- step: stretches
-- What the lines from long sentences show.
SELECT h.*, s.source, greatest({first} - {context}, 1) AS first_position, {last} + {context} AS last_position
FROM shown h JOIN {sentences} s USING (sentence_id) WHERE s.length > {longest};

-- step: examples
WITH {steps},
shown AS MATERIALIZED (SELECT * FROM {hits}),
lines AS (
    SELECT h.*, s.source, 1 AS first_position, s.length AS last_position, s.forms AS excerpt, s.text
    FROM shown h JOIN {sentences} s USING (sentence_id) WHERE s.length <= {longest}
    UNION ALL BY NAME
    SELECT *, list_aggregate(excerpt, 'string_agg', ' ') AS text FROM ({excerpts})
)
SELECT
    source,
    sentence_id,
    {first} AS position,
    {left} AS "left",
    {match} AS "match",
    {right} AS "right",
    {slots},
    text AS sentence
FROM lines h;

-- step: slot_fillers
-- A word competes with the others that could fill the slot: adverbs with adverbs.
SELECT
    {number} AS slot,
    {shown} AS pattern,
    lex AS word,
    CAST(sum(coalesce(h.frequency, 0)) AS BIGINT) AS here,
    sum(c.frequency) AS anywhere
FROM typed
JOIN type_counts c USING (type_id)
LEFT JOIN (SELECT type_{number} AS type_id, count(*) AS frequency FROM {hits} GROUP BY 1) h
    USING (type_id)
WHERE {test}
GROUP BY lex;

-- step: fillers
-- Strength is G², the log-likelihood ratio of word against slot, negative for a word that the
-- slot repels. With `...` one token can fill a slot many times, hence the floors at 0.
WITH {steps},
type_counts AS (SELECT type_id, count(*) AS frequency FROM stream GROUP BY type_id),
counted AS ({slots}),
cells AS (
    SELECT *,
        CAST(here AS DOUBLE) AS a,
        CAST(sum(here) OVER slot - here AS DOUBLE) AS b,
        CAST(greatest(anywhere - here, 0) AS DOUBLE) AS c,
        CAST(sum(greatest(anywhere - here, 0)) OVER slot - greatest(anywhere - here, 0) AS DOUBLE) AS d
    FROM counted WINDOW slot AS (PARTITION BY counted.slot)
)
SELECT
    slot,
    pattern,
    word,
    here AS frequency,
    a / (a + b) AS share,
    (a + b) * (a + c) / (a + b + c + d) AS expected,
    {strength} AS strength
FROM cells WHERE here > 0;
