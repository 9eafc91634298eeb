-- step: chosen
-- The hash spreads the choice over the corpus, and repeats it from run to run.
WITH picked AS (
    SELECT
        construction_id,
        unnest(min_by(CAST(start AS BIGINT) << 32 | stop, hash(start, stop, construction_id), {most})) AS span
    FROM found GROUP BY construction_id
)
SELECT construction_id, span >> 32 AS start, span & 4294967295 AS stop FROM picked;

-- step: edges
-- Only a match with a phrase in it needs these.
WITH places AS (
    SELECT DISTINCT unnest(range(start, stop)) AS place FROM chosen WHERE EXISTS (FROM phrases)
)
SELECT place, place + 1, type_id FROM stream JOIN places USING (place)
UNION ALL
SELECT start, stop, type_id FROM phrases JOIN places ON place = start
ORDER BY ALL;

-- step: stretches
WITH places AS (SELECT *, unnest(range(start, stop)) AS place FROM chosen)
SELECT
    construction_id, start, stop, any_value(sentence_id) AS sentence_id,
    list_sort(list(position)) AS positions,
    greatest(min(position) - {context}, 1) AS first_position,
    max(position) + {context} AS last_position
FROM places JOIN stream USING (place)
GROUP BY construction_id, start, stop;

-- step: lines
SELECT construction_id, start, positions, first_position, excerpt, last_position < s.length
FROM ({stretches}) JOIN {sentences} s USING (sentence_id)
ORDER BY construction_id, hash(start, stop, construction_id);
