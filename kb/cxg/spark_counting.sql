-- step: tokens
-- A missing tag is an empty one here, so that it joins.
SELECT
    CAST(sentence_id AS BIGINT) AS sentence_id, position, form,
    coalesce(nullif(CAST({upos} AS VARCHAR), '_'), '') AS upos,
    coalesce(nullif(CAST({xpos} AS VARCHAR), '_'), '') AS xpos
FROM external;

-- step: malformed
SELECT sentence_id FROM external GROUP BY sentence_id
HAVING sentence_id IS NULL OR count(nullif(form, '')) <> count(*)
    OR min(position) <> 1 OR max(position) <> count(*) OR count(DISTINCT position) <> count(*)
ORDER BY sentence_id LIMIT 1;

-- step: spellings
SELECT DISTINCT form, upos, xpos FROM ({tokens}) t;

-- step: stream
-- Places run unbroken in a sentence, with a gap after it. Each bucket of sentences is numbered by
-- itself, within a range that is wide enough, so that no one task sorts the corpus.
WITH bucketed AS (SELECT *, sentence_id % 4093 AS bucket FROM ({tokens}) t),
ranges AS (
    SELECT bucket, 2 * (sum(size) OVER (ORDER BY bucket) - size) AS base
    FROM (SELECT bucket, count(*) AS size FROM bucketed GROUP BY bucket) sizes
)
SELECT
    base + row_number() OVER (PARTITION BY bucket ORDER BY sentence_id, position)
        + dense_rank() OVER (PARTITION BY bucket ORDER BY sentence_id) AS place,
    CAST(type_id AS INTEGER) AS type_id
FROM bucketed JOIN spellings USING (form, upos, xpos) JOIN ranges USING (bucket)
WHERE {counted};

-- step: word_types
SELECT
    0 AS object_id, CAST(type_id AS INTEGER) AS type_id, form, word,
    CAST(NULL AS VARCHAR) AS lemma, CAST(NULL AS VARCHAR) AS folded_lemma, CAST(NULL AS VARCHAR) AS feats,
    is_punctuation, nullif(upos, '') AS upos, nullif(xpos, '') AS xpos
FROM spellings;
