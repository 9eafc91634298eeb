-- step: shape_pairs
-- Weights are summed as decimals, so that the order of the rows cannot change a rounded count.
-- The role values of one place are paired both ways, as only their fillings tell which is first.
SELECT
    c.draw, a.shape AS shape1, b.shape AS shape2, {relations},
    sum(a.weight::DECIMAL(18, 9))::DOUBLE AS weight,
    arg_min(c.sentence_id, (c.turn::BIGINT << 32) + c.sentence_id) AS sentence_id
FROM template_values a
JOIN {credits} c USING (template)
JOIN template_values b ON a.template = b.template
    AND (a.position < b.position OR a.position = b.position AND a.shape <> b.shape)
GROUP BY ALL;

-- step: pairs
-- A head that both role values touch is chosen once, so its share is divided out once.
SELECT * FROM (
    SELECT
        s.sentence_id,
        (s.weight * a.weight * b.weight
            / if('=' IN (s.px1_px2, s.px1_mx2), a.px_share, 1)
            / if('=' IN (s.mx1_px2, s.mx1_mx2) AND s.px1_mx1 <> '=', a.mx_share, 1)
        )::DECIMAL(18, 9) AS frequency,
        a.category AS category1, a.features AS features1, a.role AS role1, a.label AS label1,
        a.modifiee_category AS modifiee_category1, a.modifiee_features AS modifiee_features1,
        b.category AS category2, b.features AS features2, b.role AS role2, b.label AS label2,
        b.modifiee_category AS modifiee_category2, b.modifiee_features AS modifiee_features2,
        {relations}
    FROM {shape_pairs} s
    JOIN fillings a ON a.shape = s.shape1
    JOIN fillings b ON b.shape = s.shape2
    WHERE {agree}
)
WHERE px1_px2 = '<' OR px1_px2 = '=' AND role1 < role2;

-- step: arvs
-- What is inside a call is counted with its own phrase.
SELECT
    c.sentence_id, (v.weight * f.weight)::DECIMAL(18, 9) AS frequency,
    f.category, f.features, f.role, f.label, f.px_mx, f.modifiee_category, f.modifiee_features
FROM template_values v JOIN {credits} c USING (template) JOIN fillings f USING (shape)
WHERE NOT f.is_inside;

-- step: words
SELECT
    entry, category, features, min(sentence_id) AS sentence_id,
    greatest(1, sum(weight::DECIMAL(18, 9))::BIGINT) AS frequency
FROM template_words
GROUP BY ALL;

-- step: pair_count
-- Slightly more than the rows of the step `pairs`, without making them.
WITH sizes AS (SELECT shape, count(*) AS size FROM fillings GROUP BY shape)
SELECT coalesce(sum(a.size * b.size), 0)
FROM {shape_pairs} s JOIN sizes a ON a.shape = s.shape1 JOIN sizes b ON b.shape = s.shape2;
