-- step: stream
SELECT {place} AS place, type_id, sentence_id, position FROM {tokens} WHERE {place} IS NOT NULL;

-- step: type_units
SELECT t.type_id, CASE WHEN NOT ({withheld}) THEN t.word END AS lex,
    {tag} AS syn, CAST(t.domain AS VARCHAR) AS sem, t.form, t.lemma, t.folded_lemma, t.upos, t.xpos, t.feats
FROM {types} t;

-- step: offers
WITH typed AS ({type_units}),
offered AS (
    SELECT type_id, 'lex' AS kind, lex AS value FROM typed
    UNION ALL SELECT type_id, 'syn', syn FROM typed
    UNION ALL SELECT type_id, 'sem', sem FROM typed
    UNION ALL SELECT type_id, 'phrase', syn FROM typed
)
SELECT * FROM offered WHERE value IS NOT NULL AND kind IN ({kinds});

-- step: edges
-- An edge stops at the place after its last word, which is where the next slot must start.
SELECT s.place AS start, s.place + 1 AS stop, o.unit_id
FROM stream s
JOIN (SELECT o.type_id, u.unit_id FROM offers o JOIN units u USING (kind, value)) o USING (type_id)
WHERE {partition};

-- step: phrases
-- The keys are packed, or the planner may first join the tokens to each other by sentence alone.
WITH keyed AS NOT MATERIALIZED (
    SELECT place, type_id, (CAST(sentence_id AS BIGINT) << 32) + position AS key FROM {stream}
)
SELECT
    x.place AS start, y.place + 1 AS stop, h.type_id,
    b.sentence_id, b.first_position AS first, b.last_position AS last
FROM ({brackets}) b
JOIN keyed x ON x.key = (CAST(b.sentence_id AS BIGINT) << 32) + b.first_position
JOIN keyed y ON y.key = (CAST(b.sentence_id AS BIGINT) << 32) + b.last_position
JOIN keyed h ON h.key = (CAST(b.sentence_id AS BIGINT) << 32) + b.head_position;

-- step: no_phrases
SELECT 0 AS start, 0 AS stop, 0 AS type_id LIMIT 0;

-- step: edges_with_phrases
-- A phrase offers its head's tag and domain. Only where one ends or begins can a word give way.
WITH wide AS (
    SELECT p.start, p.stop, u.unit_id
    FROM phrases p JOIN offers o USING (type_id) JOIN units u USING (kind, value)
    WHERE u.kind IN ('phrase', 'sem') AND {partition}
),
every AS ({words} UNION ALL SELECT * FROM wide)
SELECT
    e.*,
    e.start <= coalesce(ending.start, e.start) AS opens,
    e.stop >= coalesce(beginning.stop, e.stop) AS closes
FROM every e
LEFT JOIN (SELECT stop, unit_id, min(start) AS start FROM wide GROUP BY stop, unit_id) ending
    ON ending.stop = e.stop AND ending.unit_id = e.unit_id
LEFT JOIN (SELECT start, unit_id, max(stop) AS stop FROM wide GROUP BY start, unit_id) beginning
    ON beginning.start = e.start AND beginning.unit_id = e.unit_id;

-- step: partition_starts
SELECT min(first) FROM (SELECT min(place) AS first FROM stream GROUP BY sentence_id)
GROUP BY first // {size} ORDER BY 1;

-- step: sampled_stream
-- Places are numbered anew, still with a gap between sentences. Ranking the sentences first keeps
-- the spacing even in a part that itself has every other sentence.
WITH ranked AS (
    SELECT sentence_id, row_number() OVER (ORDER BY sentence_id) - 1 AS rank
    FROM (SELECT DISTINCT sentence_id FROM whole_stream)
)
SELECT
    CAST(row_number() OVER (ORDER BY place) + rank // {every} AS INTEGER) AS place,
    place AS whole_place, type_id, sentence_id, position
FROM whole_stream JOIN (SELECT * FROM ranked WHERE rank % {every} = 0) USING (sentence_id);

-- step: sampled_phrases
SELECT s.place AS start, s.place + p.stop - p.start AS stop, p.type_id
FROM whole_phrases p JOIN stream s ON s.whole_place = p.start;
