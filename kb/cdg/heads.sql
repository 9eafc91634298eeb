-- step: frames
-- The head and its dependents stand in sentence order, and its filled need roles after them.
WITH
members AS (
    SELECT sentence_id, position AS head, role, position, category AS value, entry
    FROM role_values WHERE role = 'G'
    UNION ALL
    SELECT sentence_id, modifiee, role, position, label, entry
    FROM role_values WHERE role = 'G' AND modifiee <> position
    UNION ALL
    SELECT sentence_id, position, role, position, role, NULL
    FROM role_values WHERE role <> 'G' AND modifiee <> position
),
ordered AS (
    -- Sorting each list is faster than an ordered aggregate.
    SELECT list_sort(list({{'role': role, 'position': position, 'value': value, 'entry': entry}})) AS slots
    FROM members GROUP BY sentence_id, head HAVING count(*) > 1
),
heads AS (
    SELECT [s.value FOR s IN slots] AS frame, array_to_string([s.entry FOR s IN slots IF s.role = 'G'], ' ') AS words
    FROM ordered
)
SELECT frame, sum(uses)::BIGINT AS frequency, array_to_string(list(words ORDER BY uses DESC, words)[:3], ' | ')
FROM (SELECT frame, words, count(*) AS uses FROM heads GROUP BY ALL)
GROUP BY frame ORDER BY frequency DESC, frame;
