-- step: vocabulary
SELECT CAST(row_number() OVER (ORDER BY word) - 1 AS INTEGER) AS word_id, word
FROM (SELECT DISTINCT word FROM {types} WHERE type_id IN (SELECT type_id FROM stream));

-- step: words
SELECT s.place, v.word_id
FROM stream s JOIN {types} t USING (type_id) JOIN coded_vocabulary v USING (word);

-- step: fillers
-- Where the head's type recurs in a phrase, either token would do as the head; take the first.
WITH heads AS (
    SELECT p.start, p.stop, o.unit_id, min(place) AS head
    FROM (SELECT start, stop, type_id, unnest(range(start, stop)) AS place FROM phrases) p
    JOIN stream USING (place, type_id)
    JOIN (SELECT type_id, unit_id FROM offers JOIN units USING (kind, value)) o USING (type_id)
    GROUP BY p.start, p.stop, o.unit_id
)
SELECT
    CAST(e.start AS INTEGER) AS start,
    CAST(e.stop AS INTEGER) AS stop,
    CAST(coalesce(h.head, e.start) AS INTEGER) AS head,
    e.unit_id AS slot,
    {opens} AS opens,
    {closes} AS closes
FROM ({edges}) e
LEFT JOIN heads h ON h.start = e.start AND h.stop = e.stop AND h.unit_id = e.unit_id
ORDER BY 1, 2, 4;
