-- step: arvs
SELECT category, features, role, label, px_mx, modifiee_category, modifiee_features,
    greatest(ceil(frequency), 1)::BIGINT
FROM _store.arvs WHERE object_id = ? ORDER BY ALL;

-- step: arvps
-- Where features are not constrained, any entry of the category stands for it.
WITH entries AS (
    SELECT category, features, id FROM parser_entries
    UNION ALL SELECT category, NULL, min(id) FROM parser_entries GROUP BY category
)
SELECT
    l1.id AS label1, e1.id AS entry1, coalesce(m1.id, 0) AS modifiee1,
    l2.id AS label2, e2.id AS entry2, coalesce(m2.id, 0) AS modifiee2,
    (243 * instr('=>', px1_mx1) + 81 * instr('=>', px2_mx2) + 27 * instr('=>', px1_px2)
        + 9 * instr('=>', mx1_mx2) + 3 * instr('=>', px1_mx2) + instr('=>', mx1_px2)) AS relations,
    linked, greatest(ceil(frequency), 1)::BIGINT AS frequency
FROM _store.arvps
JOIN parser_labels l1 ON l1.role = role1 AND l1.label = label1
JOIN parser_labels l2 ON l2.role = role2 AND l2.label = label2
JOIN entries e1 ON e1.category = category1 AND e1.features IS NOT DISTINCT FROM features1
JOIN entries e2 ON e2.category = category2 AND e2.features IS NOT DISTINCT FROM features2
LEFT JOIN parser_entries m1 ON m1.category = modifiee_category1 AND m1.features = modifiee_features1
LEFT JOIN parser_entries m2 ON m2.category = modifiee_category2 AND m2.features = modifiee_features2
WHERE object_id = ?;
