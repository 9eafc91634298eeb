-- step: features
-- Each FEATS text in one order, without the ignored features ($1).
SELECT feats, coalesce(string_agg(feature, '|' ORDER BY lower(feature), feature) FILTER (
    feature NOT IN ('', '_')
    AND NOT list_has_any($1::VARCHAR[], ['all', lower(split_part(feature, '=', 1))])
), '') AS features
FROM (SELECT feats, unnest(string_split(feats, '|')) AS feature FROM (SELECT DISTINCT feats FROM {tokens}))
GROUP BY feats;

-- step: governors
SELECT
    t.sentence_id, t.position, t.form, y.word AS entry,
    coalesce(t.{tags}, 'X') AS category,
    coalesce(f.features, '') AS features,
    'G' AS role,
    coalesce(t.deprel, CASE WHEN t.head = 0 THEN 'root' WHEN y.is_punctuation THEN 'punct' ELSE 'dep' END) AS label,
    CASE WHEN t.head = 0 THEN t.position ELSE t.head END AS modifiee
FROM {tokens} t
JOIN {types} y USING (type_id)
LEFT JOIN feature_sets f ON f.feats = t.feats
WHERE t.sentence_id NOT IN (SELECT sentence_id FROM {tokens} WHERE head IS NULL);

-- step: needs
-- The best relation fills a need, then the nearest word; a need that nothing fills points home.
SELECT
    w.sentence_id, w.position, w.form, w.category, w.features, n.role, n.label,
    coalesce(first(d.position ORDER BY d.preference, abs(d.position - w.position), d.position), w.position) AS modifiee
FROM role_values w
JOIN (
    SELECT category, role, label
    FROM (SELECT DISTINCT category FROM role_values), needs WHERE regexp_full_match(category, tags)
) n USING (category)
LEFT JOIN (
    SELECT v.sentence_id, v.position, v.modifiee, f.role, f.preference
    FROM role_values v
    JOIN (SELECT role, unnest(fillers) AS filler, generate_subscripts(fillers, 1) AS preference FROM needs) f
        ON f.filler = split_part(v.label, ':', 1)
) d ON d.sentence_id = w.sentence_id AND d.modifiee = w.position AND d.role = n.role
GROUP BY w.sentence_id, w.position, w.form, w.category, w.features, n.role, n.label;

-- step: written_needs
SELECT w.sentence_id, w.position, w.form, w.category, w.features, n.need.role, n.need.label, n.need.modifiee
FROM role_values w
JOIN (
    SELECT sentence_id, position,
        regexp_extract(item, '^(N[123])=(.+)-(\d+)$', ['role', 'label', 'modifiee']) AS need
    FROM (SELECT *, unnest(string_split(misc, '|')) AS item FROM native_tokens)
) n USING (sentence_id, position)
JOIN (SELECT sentence_id, count(*) AS length FROM native_tokens GROUP BY ALL) USING (sentence_id)
WHERE try_cast(n.need.modifiee AS INTEGER) BETWEEN 1 AND length;

-- step: annotated_words
SELECT
    v.sentence_id, v.position, v.form, if(t.misc = $1, NULL, v.category), v.features, t.lemma,
    v.role, v.label, v.modifiee
FROM role_values v JOIN {tokens} t USING (sentence_id, position)
ORDER BY v.sentence_id, v.position, v.role;
