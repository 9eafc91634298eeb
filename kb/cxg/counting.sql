-- step: units
WITH type_counts AS (SELECT type_id, count(*) AS frequency FROM stream GROUP BY type_id)
SELECT
    CAST(row_number() OVER (ORDER BY kind, value) AS INTEGER) AS unit_id,
    kind,
    value,
    CAST(sum(frequency) AS BIGINT) AS frequency
FROM offers JOIN type_counts USING (type_id)
-- The phrase slot of a tag that heads no phrase would only repeat its syn slot.
WHERE kind <> 'phrase'
    OR value IN (SELECT value FROM phrases JOIN offers USING (type_id) WHERE kind = 'phrase')
GROUP BY kind, value
HAVING sum(frequency) >= {min_freq};

-- step: extended
-- How often each occurrence one level down is followed by each unit.
SELECT prefix_id, unit_id, count(*) AS frequency, CAST(sum(stop - start) AS BIGINT) AS words
FROM (
    SELECT {distinct} o.id AS prefix_id, e.unit_id, o.start, e.stop
    FROM {shorter} o JOIN edges e ON e.start = o.stop WHERE {closes}
) spans
GROUP BY prefix_id, unit_id;

-- step: counts_2
SELECT
    CAST(row_number() OVER (ORDER BY prefix_id, unit_id) AS INTEGER) AS id,
    prefix_id,
    unit_id,
    unit_id AS suffix_id,
    frequency,
    words
FROM pair_counts WHERE frequency >= {min_freq};

-- step: single_units
(SELECT unit_id AS id, start, stop FROM edges e WHERE {opens});

-- step: occurrences
-- One key made from both sides fixes the order of the joins: positions first, then counts.
SELECT {distinct} c.id, o.start, e.stop
FROM {shorter} o
JOIN edges e ON e.start = o.stop
JOIN counts_{k} c
    ON CAST(c.prefix_id AS BIGINT) * 4294967296 + c.unit_id
    = CAST(o.id AS BIGINT) * 4294967296 + e.unit_id;

-- step: counts
SELECT
    CAST(row_number() OVER (ORDER BY x.prefix_id, x.unit_id) AS INTEGER) AS id,
    x.prefix_id,
    x.unit_id,
    s.id AS suffix_id,
    x.frequency,
    x.words
FROM (SELECT * FROM ({extended}) e WHERE frequency >= {min_freq}) x
JOIN counts_{shorter} p ON p.id = x.prefix_id
JOIN counts_{shorter} s ON s.prefix_id = p.suffix_id AND s.unit_id = x.unit_id;

-- step: delta_p
-- p(other | given) - p(other | not given), over one denominator so that ties are exact.
CASE WHEN {given} = {n} THEN CAST({a} AS DOUBLE) / {given}
ELSE (CAST({a} AS DOUBLE) * {n} - CAST({other} AS DOUBLE) * {given})
    / (CAST({given} AS DOUBLE) * ({n} - {given})) END;

-- step: links
SELECT p.prefix_id AS left_id, p.unit_id AS right_id, {link}
FROM pair_counts p
JOIN units x ON x.unit_id = p.prefix_id
JOIN units y ON y.unit_id = p.unit_id;

-- step: sequences_2
SELECT
    c.id, c.prefix_id AS first_id, c.unit_id AS last_id,
    xl.label || ' ' || yl.label AS labels,
    [x.kind, y.kind] AS slot_kinds,
    [x.value, y.value] AS slot_values,
    2 AS length, c.frequency, c.words,
    l.link_lr AS sum_lr, l.link_rl AS sum_rl,
    l.link_lr AS min_lr, l.link_rl AS min_rl,
    CAST(0 AS DOUBLE) AS reduced_beginning_lr, CAST(0 AS DOUBLE) AS reduced_beginning_rl,
    CAST(0 AS DOUBLE) AS reduced_end_lr, CAST(0 AS DOUBLE) AS reduced_end_rl,
    CAST(0 AS DOUBLE) AS divided_beginning_lr, CAST(0 AS DOUBLE) AS divided_beginning_rl,
    CAST(0 AS DOUBLE) AS divided_end_lr, CAST(0 AS DOUBLE) AS divided_end_rl,
    l.link_lr AS endpoint_lr, l.link_rl AS endpoint_rl,
    CASE WHEN l.link_lr > l.link_rl THEN 1 ELSE 0 END AS lr_links
FROM counts_2 c
JOIN links l ON l.left_id = c.prefix_id AND l.right_id = c.unit_id
JOIN units x ON x.unit_id = c.prefix_id
JOIN units y ON y.unit_id = c.unit_id
JOIN labels xl ON xl.unit_id = c.prefix_id
JOIN labels yl ON yl.unit_id = c.unit_id;

-- step: sequences
-- p is the prefix, s the suffix, x and y the first and last units, and l the last link.
SELECT
    c.id, p.first_id, c.unit_id AS last_id,
    p.labels || ' ' || yl.label AS labels,
    list_concat(p.slot_kinds, [y.kind]) AS slot_kinds,
    list_concat(p.slot_values, [y.value]) AS slot_values,
    {k} AS length, c.frequency, c.words,
    p.sum_lr + l.link_lr AS sum_lr, p.sum_rl + l.link_rl AS sum_rl,
    least(p.min_lr, l.link_lr) AS min_lr, least(p.min_rl, l.link_rl) AS min_rl,
    (p.sum_lr + l.link_lr) / ({k} - 1) - s.sum_lr / ({k} - 2) AS reduced_beginning_lr,
    (p.sum_rl + l.link_rl) / ({k} - 1) - s.sum_rl / ({k} - 2) AS reduced_beginning_rl,
    (p.sum_lr + l.link_lr) / ({k} - 1) - p.sum_lr / ({k} - 2) AS reduced_end_lr,
    (p.sum_rl + l.link_rl) / ({k} - 1) - p.sum_rl / ({k} - 2) AS reduced_end_rl,
    {beginning},
    {end},
    coalesce(e.link_lr, 0) AS endpoint_lr, coalesce(e.link_rl, 0) AS endpoint_rl,
    p.lr_links + CASE WHEN l.link_lr > l.link_rl THEN 1 ELSE 0 END AS lr_links
FROM counts_{k} c
JOIN sequences_{shorter} p ON p.id = c.prefix_id
JOIN sequences_{shorter} s ON s.id = c.suffix_id
JOIN links l ON l.left_id = p.last_id AND l.right_id = c.unit_id
JOIN units x ON x.unit_id = p.first_id
JOIN units y ON y.unit_id = c.unit_id
JOIN labels yl ON yl.unit_id = c.unit_id
LEFT JOIN links e ON e.left_id = p.first_id AND e.right_id = c.unit_id;

-- step: measured
SELECT
    CAST(row_number() OVER (ORDER BY frequency DESC, length, labels) AS INTEGER) AS candidate_id,
    '[' || labels || ']' AS pattern,
    slot_kinds, slot_values, length, frequency, words,
    sum_lr / (length - 1) AS mean_lr, sum_rl / (length - 1) AS mean_rl,
    sum_lr, sum_rl, min_lr, min_rl,
    reduced_beginning_lr, reduced_beginning_rl, reduced_end_lr, reduced_end_rl,
    divided_beginning_lr, divided_beginning_rl, divided_end_lr, divided_end_rl,
    endpoint_lr, endpoint_rl,
    CASE WHEN length = 2 THEN 0 ELSE sum_lr - sum_rl END AS direction_scalar,
    least(lr_links, length - 1 - lr_links) AS direction_categorical
FROM ({levels}) levels
ORDER BY candidate_id;
