-- step: units
WITH type_counts AS (SELECT type_id, count(*) AS tokens FROM stream GROUP BY type_id)
SELECT
    CAST(row_number() OVER (ORDER BY kind, value) AS INTEGER) AS unit_id,
    kind,
    value,
    CAST(sum(tokens) AS BIGINT) AS frequency
FROM offers JOIN type_counts USING (type_id)
-- The phrase slot of a tag that heads no phrase would only repeat its syn slot.
WHERE kind <> 'phrase'
    OR value IN (SELECT value FROM phrases JOIN offers USING (type_id) WHERE kind = 'phrase')
GROUP BY kind, value
HAVING sum(tokens) >= {min_freq};

-- step: word_pairs
-- A span is one occurrence of a sequence. Its key packs the id of its prefix with its last unit.
SELECT CAST(x.unit_id AS {key}) * {units} + y.unit_id AS key, x.start
FROM {edges} x JOIN {edges} y ON y.start = x.stop;

-- step: word_occurrences
SELECT c.id, c.prefix_id, c.suffix_id, c.unit_id, s.start
FROM {spans} s JOIN counts_{k} c ON c.key = s.key;

-- step: word_spans
-- Two frequent occurrences that overlap in all but their end slots make a longer span. So neither
-- its prefix nor its suffix is rare. One packed key joins faster than two columns.
SELECT CAST(x.id AS {key}) * {units} + y.unit_id AS key, x.start
FROM occurrences x JOIN occurrences y
    ON CAST(y.start AS BIGINT) * {ids} + y.prefix_id = CAST(x.start + 1 AS BIGINT) * {ids} + x.suffix_id;

-- step: word_tally
SELECT key, count(*) AS frequency, count(*) * {k} AS words FROM {spans} s GROUP BY key;

-- step: phrase_pairs
-- Phrases differ in width, so their spans carry a stop, and are extended edge by edge. A span
-- counts once, and only if its last slot is as long as it can be.
SELECT
    CAST(x.unit_id AS {key}) * {units} + y.unit_id AS key, x.start, y.stop,
    bool_or(y.closes) AS closes
FROM {edges} x JOIN {edges} y ON y.start = x.stop
WHERE x.opens GROUP BY 1, 2, 3;

-- step: phrase_occurrences
SELECT c.id, c.suffix_id, s.start, s.stop FROM {spans} s JOIN counts_{k} c ON c.key = s.key;

-- step: phrase_spans
SELECT
    CAST(x.id AS {key}) * {units} + y.unit_id AS key, x.start, y.stop, bool_or(y.closes) AS closes
FROM occurrences x
JOIN {edges} y ON y.start = x.stop
JOIN counts_{k} suffix ON suffix.key = CAST(x.suffix_id AS BIGINT) * {units} + y.unit_id
GROUP BY 1, 2, 3;

-- step: phrase_tally
SELECT key, count(*) AS frequency, sum(stop - start) AS words FROM {spans} s WHERE closes GROUP BY key;

-- step: totals
SELECT
    key,
    CAST(floor(key / {units}) AS INTEGER) AS prefix_id,
    CAST(key % {units} AS INTEGER) AS unit_id,
    CAST(total AS BIGINT) AS frequency,
    CAST(words AS BIGINT) AS words
FROM (SELECT key, sum(frequency) AS total, sum(words) AS words FROM ({tallies}) t GROUP BY key) sums
WHERE total >= {min_freq};

-- step: counts_2
SELECT
    CAST(row_number() OVER (ORDER BY key) AS INTEGER) AS id,
    key, prefix_id, unit_id, unit_id AS suffix_id, frequency, words
FROM pair_counts WHERE frequency >= {min_freq};

-- step: counts
SELECT
    CAST(row_number() OVER (ORDER BY x.key) AS INTEGER) AS id,
    x.key, x.prefix_id, x.unit_id, s.id AS suffix_id, x.frequency, x.words
FROM ({totals}) x
JOIN counts_{shorter} p ON p.id = x.prefix_id
JOIN counts_{shorter} s ON s.key = CAST(p.suffix_id AS BIGINT) * {units} + x.unit_id;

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
    array_concat(p.slot_kinds, [y.kind]) AS slot_kinds,
    array_concat(p.slot_values, [y.value]) AS slot_values,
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
