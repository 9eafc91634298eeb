-- step: curve
WITH
parts AS (
    SELECT percent, ({sentences} * percent + 99) // 100 AS sentences FROM range(10, 101, 10) t(percent)
),
learned AS (
    SELECT is_pair, row_id, min(turn) AS learned_at FROM taught JOIN drawn USING (sentence_id) GROUP BY ALL
),
licensed AS (
    SELECT turn, max(coalesce(learned_at, {sentences} + 1)) AS licensed_at
    FROM needed JOIN drawn USING (sentence_id) LEFT JOIN learned USING (is_pair, row_id) GROUP BY turn
)
SELECT {sample} AS "sample", *
FROM (
    SELECT
        percent, sentences,
        count(*) FILTER (learned_at <= sentences AND NOT is_pair) AS arvs,
        count(*) FILTER (learned_at <= sentences AND is_pair) AS arvps,
        avg((learned_at <= sentences)::INTEGER) AS learned
    FROM parts, learned GROUP BY percent, sentences
) LEFT JOIN (
    SELECT
        percent,
        avg((licensed_at <= sentences)::INTEGER) AS coverage,
        avg((licensed_at <= sentences)::INTEGER) FILTER (turn > sentences) AS unseen_licensed
    FROM parts, licensed GROUP BY percent
) USING (percent);
