-- step: chosen
SELECT
    CAST(row_number() OVER (ORDER BY candidate_id) AS INTEGER) AS construction_id,
    candidate_id, pattern, slot_kinds, slot_values, length, frequency
FROM measured JOIN choice USING (candidate_id) WHERE selected;

-- step: candidates
SELECT * FROM measured JOIN choice USING (candidate_id) ORDER BY candidate_id;

-- step: slots
SELECT
    construction_id,
    generate_subscripts(slot_kinds, 1) AS position,
    unnest(slot_kinds) AS kind,
    unnest(slot_values) AS value
FROM chosen ORDER BY construction_id, position;

-- step: constructions
-- Examples are the commonest phrases among about 200 matches, which a multiplicative hash spreads
-- over the corpus. Phrases that run across punctuation come last.
WITH sampled AS (
    SELECT f.* FROM found f JOIN chosen c USING (construction_id)
    WHERE f.start * CAST(2654435761 AS BIGINT) % 4294967296 * c.frequency < {examined} * 4294967296
),
spelled AS (
    SELECT
        m.construction_id,
        m.start,
        array_to_string(s.forms[x.position:y.position], ' ') AS phrase,
        y.position - x.position >= m.stop - m.start AS is_broken
    FROM sampled m
    JOIN stream x ON x.place = m.start
    JOIN stream y ON y.place = m.stop - 1
    JOIN {sentences} s ON s.sentence_id = x.sentence_id
),
phrases AS (
    SELECT
        construction_id,
        max(phrase) AS phrase,
        row_number() OVER (
            PARTITION BY construction_id
            ORDER BY bool_and(is_broken), count(*) DESC, min(start), max(phrase)
        ) AS rank
    FROM spelled GROUP BY construction_id, lower(phrase)
),
examples AS (
    SELECT construction_id, string_agg(phrase, ' | ' ORDER BY rank) AS examples
    FROM phrases WHERE rank <= 3 GROUP BY construction_id
)
SELECT construction_id, pattern AS name, length, frequency, examples, saving, uses
FROM chosen JOIN savings USING (construction_id) LEFT JOIN examples USING (construction_id)
ORDER BY construction_id;
