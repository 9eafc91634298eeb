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

-- step: sampled_matches
-- About 200 matches of each construction, which a multiplicative hash spreads over the corpus.
WITH sampled AS (
    SELECT f.* FROM found f JOIN chosen c USING (construction_id)
    WHERE f.start * CAST(2654435761 AS BIGINT) % 4294967296 * c.frequency < {examined} * 4294967296
)
SELECT m.*, x.sentence_id, x.position AS first_position, y.position AS last_position
FROM sampled m JOIN stream x ON x.place = m.start JOIN stream y ON y.place = m.stop - 1;

-- step: constructions
-- Examples are the commonest phrases of the sample. Those that run across punctuation come last.
WITH spelled AS (
    SELECT
        construction_id,
        start,
        array_to_string(excerpt, ' ') AS phrase,
        last_position - first_position >= stop - start AS is_broken
    FROM ({sample})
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

-- step: subsumed
-- Shares are taken over about 200 matches of each construction, spread by a multiplicative hash.
WITH shapes AS (
    SELECT
        construction_id,
        any_value(c.frequency) AS frequency,
        list(list_position(['lex', 'sem', 'syn', 'phrase'], kind) ORDER BY position) AS ranks
    FROM _store.slots s JOIN _store.constructions c USING (object_id, construction_id)
    WHERE object_id = {grammar} GROUP BY construction_id
),
sampled AS (
    SELECT f.* FROM found f JOIN shapes c USING (construction_id)
    WHERE f.start * CAST(2654435761 AS BIGINT) % 4294967296 * c.frequency < 200 * 4294967296
),
together AS (
    SELECT c.construction_id, p.construction_id AS parent_id, count(*) AS spans
    FROM found p JOIN sampled c USING (start, stop) GROUP BY ALL
)
SELECT t.construction_id, t.parent_id, t.spans / whole.spans AS share
FROM together t
JOIN together whole ON whole.construction_id = t.construction_id AND whole.parent_id = t.construction_id
JOIN shapes c ON c.construction_id = t.construction_id
JOIN shapes p ON p.construction_id = t.parent_id
WHERE t.spans >= {least} * whole.spans AND CASE
    WHEN len(p.ranks) = len(c.ranks) THEN p.ranks <> c.ranks
        AND list_min([p.ranks[i] - c.ranks[i] FOR i IN generate_series(1, len(p.ranks))]) >= 0
    -- A phrase slot can stand for several slots.
    ELSE len(p.ranks) < len(c.ranks) AND list_contains(p.ranks, 4) AND p.frequency > c.frequency
END;

-- step: links
SELECT s.*, NOT EXISTS (
    SELECT 1 FROM subsumed up JOIN subsumed further ON further.construction_id = up.parent_id
    WHERE up.construction_id = s.construction_id AND further.parent_id = s.parent_id
) AS direct
FROM subsumed s ORDER BY construction_id, parent_id;
