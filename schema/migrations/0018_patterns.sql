-- Constructions that are more than an unnamed row of slots, and the tokens of stored matches.

-- Their patterns, as they are printed. These constructions have no rows in `slots`.
CREATE TABLE _store.patterns (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    variant INTEGER NOT NULL,
    pattern VARCHAR NOT NULL
);

CREATE TABLE _store.glosses (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    gloss VARCHAR NOT NULL
);

-- Derived from `patterns`, for the views.
CREATE TABLE _store.pattern_slots (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    variant INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    value VARCHAR NOT NULL,
    name VARCHAR,
    relation VARCHAR,
    head INTEGER,
    parts VARCHAR[][] NOT NULL  -- the kind and value of each simple condition that it asks for
);

-- A mark is 16,384 times a slot's number, plus the position of one of its tokens. A match whose
-- slots take one token each, side by side and in order, needs none.
CREATE TABLE _store.marked_matches (
    object_id INTEGER NOT NULL,
    match_id BIGINT NOT NULL,
    sentence_id INTEGER NOT NULL,
    first_position INTEGER NOT NULL,
    last_position INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    variant INTEGER NOT NULL,
    in_best_parse BOOLEAN,
    marks INTEGER[]
);

-- An older match is a span. Where it has more words than slots, their slots are not known: 0.
INSERT INTO _store.marked_matches
WITH numbered AS (
    SELECT m.*, c.length, p.corpus_id, row_number() OVER (
        PARTITION BY m.object_id ORDER BY sentence_id, first_position, last_position, m.construction_id
    ) AS match_id, EXISTS (
        FROM _store.options o WHERE o.object_id = p.grammar_id AND o.name = 'punctuation' AND o.value = 'keep'
    ) AS keeps_punctuation
    FROM _store.matches m
    JOIN _store.parses p USING (object_id)
    JOIN _store.constructions c ON c.object_id = p.grammar_id AND c.construction_id = m.construction_id
),
spread AS (
    SELECT m.object_id, match_id, list_sort(list(m.position)) AS positions
    FROM (
        SELECT *, unnest(generate_series(first_position, last_position)) AS position
        FROM numbered WHERE last_position - first_position >= length
    ) m
    JOIN _store.token_codes t
        ON t.object_id = m.corpus_id AND t.sentence_id = m.sentence_id AND t.position = m.position
    WHERE keeps_punctuation OR word_no IS NOT NULL
    GROUP BY m.object_id, match_id
)
SELECT object_id, match_id, sentence_id, first_position, last_position, construction_id, 1, NULL,
    [if(len(positions) = length, i, 0) * 16384 + positions[i] FOR i IN generate_series(1, len(positions))]
FROM numbered LEFT JOIN spread USING (object_id, match_id)
ORDER BY object_id, match_id;

DROP TABLE _store.matches;
