-- step: reached_1
SELECT t.node, CASE WHEN {closes} THEN t.construction_id END AS construction_id, e.start, e.stop
FROM edges e JOIN trie t ON t.depth = 1 AND t.branch = e.unit_id
WHERE {opens};

-- step: reached
-- One key made from both sides fixes the order of the joins: positions first, then the trie.
SELECT {distinct}
    t.node, CASE WHEN {closes} THEN t.construction_id END AS construction_id, r.start, e.stop
FROM reached_{shallower} r
JOIN edges e ON e.start = r.stop
JOIN trie t ON t.depth = {depth} AND t.branch = CAST(r.node AS BIGINT) * {units} + e.unit_id
WHERE r.node IS NOT NULL AND e.unit_id IN (SELECT unit_id FROM trie WHERE depth = {depth});

-- step: found
SELECT construction_id, start, stop FROM reached_{depth} WHERE construction_id IS NOT NULL;

-- step: covered_once
-- Each start adds the words that no earlier match has reached.
WITH longest AS (SELECT start, max(stop) AS stop FROM found GROUP BY start),
reach AS (
    SELECT
        start,
        stop,
        max(stop) OVER (ORDER BY start ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING) AS reached
    FROM longest
)
SELECT coalesce(sum(greatest(0, stop - greatest(start, coalesce(reached, start)))), 0) FROM reach;
