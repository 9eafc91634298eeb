-- step: count
WITH words AS (
    SELECT sentence_id, position, entry, category, label, modifiee
    FROM role_values WHERE role = 'G'
), sentences AS (
    SELECT sentence_id, list(category ORDER BY position) AS categories FROM words GROUP BY ALL
)
SELECT
    w.entry, w.category, w.label, h.entry AS modifiee_entry, h.category AS modifiee_category,
    greatest(-{farthest}, least({farthest}, h.position - w.position)) AS distance,
    least({most_rivals}, len([
        c FOR c IN categories[least(w.position, h.position) + 1:greatest(w.position, h.position) - 1]
        IF c = h.category
    ])) AS rivals,
    count(*) AS frequency
FROM words w
JOIN words h ON h.sentence_id = w.sentence_id AND h.position = w.modifiee
JOIN sentences s ON s.sentence_id = w.sentence_id
GROUP BY 1, 2, 3, 4, 5, 6, 7 ORDER BY ALL;

-- step: read
SELECT entry, category, label, modifiee_entry, modifiee_category, distance, rivals, frequency
FROM _store.attachments WHERE object_id = ? ORDER BY ALL;
