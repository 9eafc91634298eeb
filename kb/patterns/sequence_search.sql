-- A span stops at the place after its last token, which is where the next slot must start.

-- step: tokens
SELECT sentence_id, place AS start, place + 1 AS stop, position AS first, position AS last, type_id
FROM {stream} WHERE {test};

-- step: with_phrases
SELECT * FROM ({tokens} UNION ALL BY NAME SELECT * FROM {phrases} WHERE {test});

-- step: distinct_spans
SELECT DISTINCT *, NULL AS first, NULL AS last, NULL AS type_id FROM ({spans});

-- step: multiwords
SELECT token_no, width FROM {multiwords} WHERE replace(word, '’', '''') = {word};

-- step: part
SELECT token_no - {offset} AS token_no FROM {stream}
WHERE type_id IN (SELECT type_id FROM typed WHERE replace(lex, '’', '''') = {word});

-- step: fused
SELECT any_value(sentence_id) AS sentence_id, min(place) AS start, max(place) + 1 AS stop
FROM (SELECT token_no AS opening, width, unnest(range(token_no, token_no + width)) AS token_no FROM ({runs}))
JOIN {stream} USING (token_no) GROUP BY opening, width;

-- step: first
SELECT sentence_id, start, stop, stop AS cut_{n}, first AS first_{n}, last AS last_{n}, type_id AS type_{n}
FROM {spans};

-- step: openings
SELECT DISTINCT sentence_id, start, start AS stop FROM ({starts});

-- step: next
SELECT h.* REPLACE (s.stop AS stop),
    s.stop AS cut_{n}, s.first AS first_{n}, s.last AS last_{n}, s.type_id AS type_{n}
FROM {hits} h JOIN {spans} s ON s.start = h.stop;

-- step: optional
SELECT * FROM ({taken}) UNION ALL BY NAME SELECT *, stop AS cut_{n} FROM {hits};

-- step: leap
SELECT h.* REPLACE (s.stop AS stop), s.start AS cut_{gap},
    s.stop AS cut_{n}, s.first AS first_{n}, s.last AS last_{n}, s.type_id AS type_{n}
FROM {hits} h JOIN {spans} s
    ON s.sentence_id = h.sentence_id AND s.start >= h.stop + {least} {farthest};

-- step: runs
-- Each token that fills the slot, with where the run of such tokens stops.
SELECT start, max(stop) OVER (PARTITION BY sentence_id, run) AS run_stop
FROM (SELECT *, start - row_number() OVER (PARTITION BY sentence_id ORDER BY start) AS run FROM {spans});

-- step: along_runs
SELECT * REPLACE (cut_{n} AS stop) FROM (
    SELECT h.*, unnest(generate_series(
        h.stop + {least}, least(coalesce(r.run_stop, h.stop), CAST(h.stop AS BIGINT) + {most})
    )) AS cut_{n}
    FROM {hits} h LEFT JOIN {runs} r ON r.start = h.stop
);

-- step: affordable
-- Recursion cannot be stopped half way, so its work is reckoned first: from each place, each span
-- may be tried once for every count of repetitions that leads to it.
SELECT * FROM {hits} WHERE CASE WHEN (
    SELECT sum(CAST(origins AS DOUBLE) * spans * counts)
    FROM (SELECT sentence_id, count(DISTINCT stop) AS origins FROM {hits} GROUP BY 1)
    JOIN (
        SELECT sentence_id, count(*) AS spans,
            if(min(stop - start) = max(stop - start), 1, least(greatest({counted}, 1), count(DISTINCT start))) AS counts
        FROM {spans} GROUP BY 1
    ) USING (sentence_id)
) > {most} THEN error({cause}) ELSE TRUE END;

-- step: reached
-- Repetitions are counted only as far as the count matters, so that paths merge.
WITH RECURSIVE reached AS (
    SELECT DISTINCT CAST(stop AS BIGINT) AS origin, CAST(stop AS BIGINT) AS stop, 0 AS times FROM {hits}
    UNION
    SELECT origin, s.stop, least(times + 1, {counted})
    FROM reached r JOIN {spans} s ON s.start = r.stop WHERE {may_go_on}
)
SELECT * FROM reached;

-- step: repeated
SELECT h.* REPLACE (r.stop AS stop), r.stop AS cut_{n}
FROM {hits} h JOIN (SELECT DISTINCT origin, stop FROM ({reached}) WHERE times >= {least}) r
    ON r.origin = h.stop;

-- step: one_of_each
SELECT * FROM ({rows}) QUALIFY row_number() OVER (PARTITION BY {keys} ORDER BY {order}) = 1;

-- step: value_at
SELECT any_value({value}) FROM {stream} JOIN typed USING (type_id) JOIN {relations} USING (relation_id)
WHERE place = h.cut_{n} - 1;

-- step: outermost
-- CQP's standard strategy drops a match that lies inside an earlier one.
SELECT * FROM ({rows}) QUALIFY stop > coalesce(max(stop) OVER (
    PARTITION BY sentence_id ORDER BY start ROWS BETWEEN UNBOUNDED PRECEDING AND 1 PRECEDING
), 0);

-- step: looking_up
LEFT JOIN {stream} a{n} ON a{n}.place = CASE WHEN {opening} < cut_{n} THEN {opening} END
LEFT JOIN {stream} z{n} ON z{n}.place = CASE WHEN {opening} < cut_{n} THEN cut_{n} - 1 END;

-- step: looked_up
a{n}.position AS first_{n}, z{n}.position AS last_{n}, CAST(NULL AS INTEGER) AS type_{n};

-- step: no_tokens
CAST(NULL AS INTEGER) AS first_{n}, CAST(NULL AS INTEGER) AS last_{n}, CAST(NULL AS INTEGER) AS type_{n};

-- step: located
SELECT *, least({ends}) AS first_position, greatest({ends}) AS last_position
FROM (SELECT h.sentence_id, {columns} FROM {{hits}} h {joins});
