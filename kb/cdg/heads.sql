-- step: frames
-- The head and its dependents stand in sentence order, and its filled need roles after them.
WITH
members AS (
    SELECT sentence_id, position AS head, role, position, category AS value, form
    FROM role_values WHERE role = 'G'
    UNION ALL
    SELECT sentence_id, modifiee, role, position, label, form
    FROM role_values WHERE role = 'G' AND modifiee <> position
    UNION ALL
    SELECT sentence_id, position, role, position, role, NULL
    FROM role_values WHERE role <> 'G' AND modifiee <> position
),
heads AS (
    SELECT
        list(value ORDER BY role, position) AS frame,
        string_agg(lower(form), ' ' ORDER BY position) AS words
    FROM members GROUP BY sentence_id, head HAVING count(*) > 1
)
SELECT frame, sum(uses)::BIGINT AS frequency, array_to_string(list(words ORDER BY uses DESC, words)[:3], ' | ')
FROM (SELECT frame, words, count(*) AS uses FROM heads GROUP BY ALL)
GROUP BY frame ORDER BY frequency DESC, frame;
