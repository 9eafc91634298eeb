-- step: first_variant
SELECT * EXCLUDE (tokens) FROM ({rows})
QUALIFY row_number() OVER (PARTITION BY sentence_id, tokens ORDER BY variant) = 1;

-- step: extents
WITH RECURSIVE own AS MATERIALIZED (
    SELECT sentence_id, position, head FROM {codes} WHERE sentence_id IN (SELECT sentence_id FROM {shown})
),
below AS (
    SELECT DISTINCT sentence_id, top, top AS position, 0 AS depth
    FROM (SELECT sentence_id, unnest([{heads}]) AS top FROM {shown})
    UNION ALL
    SELECT b.sentence_id, top, t.position, depth + 1
    FROM below b JOIN own t ON t.sentence_id = b.sentence_id AND t.head = b.position
    WHERE depth < {deepest}
)
SELECT sentence_id, top, min(position) AS low, max(position) AS high FROM below GROUP BY sentence_id, top;

-- step: extent
LEFT JOIN {extents} e{n} ON e{n}.sentence_id = h.sentence_id
    AND e{n}.top = CASE WHEN first_{n} = last_{n} AND variant NOT IN ({roots}) THEN first_{n} END;

-- step: slice
coalesce(list_aggregate(excerpt[greatest({first} - first_position + 1, 1):greatest({last} - first_position + 1, 0)], 'string_agg', ' '), '');

-- step: marked
list_aggregate([CASE
    WHEN {marks} THEN '[' || excerpt[opening - first_position + i] || ']'
    ELSE excerpt[opening - first_position + i]
END FOR i IN generate_series(1, closing - opening + 1)], 'string_agg', ' ') AS marked;

-- step: stretches
-- What the lines from long sentences show.
SELECT h.* EXCLUDE (first_position, last_position), s.source, h.first_position AS opening, h.last_position AS closing,
    greatest(h.first_position - {context}, 1) AS first_position, h.last_position + {context} AS last_position
FROM {shown} h JOIN {sentences} s USING (sentence_id) WHERE s.length > {longest};

-- step: long_lines
UNION ALL BY NAME SELECT *, list_aggregate(excerpt, 'string_agg', ' ') AS text FROM ({excerpts});

-- step: examples
WITH {steps},
lines AS (
    SELECT h.* EXCLUDE (first_position, last_position), s.source, h.first_position AS opening, h.last_position AS closing,
        1 AS first_position, s.length AS last_position, s.forms AS excerpt, s.text
    FROM {shown} h JOIN {sentences} s USING (sentence_id) WHERE s.length <= {longest}
    {long_lines}
)
SELECT
    source,
    sentence_id,
    CAST(opening AS INTEGER) AS position,
    {columns},
    text AS sentence
FROM lines;

-- step: one_filler
SELECT type_{n} AS type_id FROM {matches};

-- step: many_fillers
SELECT type_id FROM (SELECT sentence_id, unnest(generate_series(first_{n}, last_{n})) AS position FROM {matches})
JOIN {stream} USING (sentence_id, position);

-- step: slot_fillers
-- A word competes with the others that could fill the slot: adverbs with adverbs.
SELECT
    {variant} AS variant,
    {n} AS slot,
    {shown} AS pattern,
    coalesce(lex, '_') AS word,
    CAST(sum(coalesce(h.frequency, 0)) AS BIGINT) AS here,
    sum(c.frequency) AS anywhere
FROM typed
JOIN (SELECT type_id, count(*) AS frequency FROM {stream} WHERE {test} GROUP BY 1) c USING (type_id)
LEFT JOIN (SELECT type_id, count(*) AS frequency FROM ({fillers}) GROUP BY 1) h USING (type_id)
GROUP BY lex;

-- step: fillers
-- Strength is G², the log-likelihood ratio of word against slot, negative for a word that the
-- slot repels. With `...` one token can fill a slot many times, hence the floors at 0.
WITH {steps},
counted AS ({slots}),
cells AS (
    SELECT *,
        CAST(here AS DOUBLE) AS a,
        CAST(sum(here) OVER slot - here AS DOUBLE) AS b,
        CAST(greatest(anywhere - here, 0) AS DOUBLE) AS c,
        CAST(sum(greatest(anywhere - here, 0)) OVER slot - greatest(anywhere - here, 0) AS DOUBLE) AS d
    FROM counted WINDOW slot AS (PARTITION BY variant, counted.slot)
)
SELECT {variant}
    slot,
    pattern,
    word,
    here AS frequency,
    a / (a + b) AS share,
    (a + b) * (a + c) / (a + b + c + d) AS expected,
    {strength} AS strength
FROM cells WHERE here > 0;
