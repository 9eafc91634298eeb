-- step: excerpts
-- A join copies its list for each row, so a list holds only what the spans that start in one
-- piece of a sentence need.
WITH spans AS MATERIALIZED (SELECT *, first_position // 32 AS piece FROM ({spans})),
needed AS (
    SELECT sentence_id, piece,
        unnest(generate_series(min(first_position), max(last_position))) AS position
    FROM spans GROUP BY sentence_id, piece
),
pieces AS (
    SELECT sentence_id, piece, min(position) - 1 AS skipped, list(form ORDER BY position) AS forms
    FROM needed JOIN {tokens} USING (sentence_id, position) GROUP BY sentence_id, piece
)
SELECT spans.* EXCLUDE (piece), forms[first_position - skipped:last_position - skipped] AS excerpt
FROM spans JOIN pieces USING (sentence_id, piece);
