-- step: abstract_values
SELECT v.*, {px_mx} AS px_mx, m.category AS modifiee_category, m.features AS modifiee_features
FROM role_values v
JOIN role_values m ON m.sentence_id = v.sentence_id AND m.position = v.modifiee AND m.role = 'G';

-- step: pairs
SELECT
    a.sentence_id, 1 AS frequency,
    a.category AS category1, a.features AS features1, a.role AS role1, a.label AS label1,
    a.modifiee_category AS modifiee_category1, a.modifiee_features AS modifiee_features1,
    b.category AS category2, b.features AS features2, b.role AS role2, b.label AS label2,
    b.modifiee_category AS modifiee_category2, b.modifiee_features AS modifiee_features2,
    {relations}
FROM coded_values a
JOIN coded_values b ON a.sentence_id = b.sentence_id
    AND (a.position < b.position OR a.position = b.position AND a.role < b.role);

-- step: project
SELECT * REPLACE (
    CASE WHEN {features} THEN features1 END AS features1,
    CASE WHEN {features} THEN features2 END AS features2,
    CASE WHEN {modifiees} THEN modifiee_category1 END AS modifiee_category1,
    CASE WHEN {modifiees} THEN modifiee_features1 END AS modifiee_features1,
    CASE WHEN {modifiees} THEN modifiee_category2 END AS modifiee_category2,
    CASE WHEN {modifiees} THEN modifiee_features2 END AS modifiee_features2
)
FROM (SELECT *, px1_mx2 = '=' OR mx1_px2 = '=' OR ({shared} AND mx1_mx2 = '=') AS linked FROM {arvps})
WHERE {kept};

-- step: examples
SELECT sentence_id, text AS example, row_number() OVER (ORDER BY length, sentence_id) AS brevity
FROM {sentences};

-- step: counted
SELECT {fields}, frequency, example
FROM (
    SELECT {fields}, sum(frequency)::BIGINT AS frequency, min(brevity) AS brevity
    FROM {rows} JOIN (SELECT sentence_id, brevity FROM examples) USING (sentence_id)
    GROUP BY {fields}
) JOIN examples USING (brevity);

-- step: lexicon
SELECT *, frequency / sum(frequency) OVER (PARTITION BY entry) AS probability FROM ({entries});

-- step: supported
SELECT sentence_id, frequency, category, 'role' AS kind, role AS name, label AS value FROM {arvs}
UNION ALL
SELECT
    sentence_id, frequency, category, 'feature',
    split_part(feature, '=', 1), regexp_replace(feature, '^[^=]*=?', '')
FROM (SELECT *, unnest(string_split(features, '|')) AS feature FROM {words} WHERE features <> '');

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
