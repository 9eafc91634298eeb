-- Tokens become codes. A token type is now a form with its lemma, tags and features, so that any
-- test of these runs once for each type. Relations have a table of their own.

CREATE TEMP TABLE new_types AS
SELECT
    object_id, type_id AS old_id, form, lemma, feats, count(*) AS frequency,
    CAST(row_number() OVER (PARTITION BY object_id ORDER BY min(token_no)) - 1 AS INTEGER) AS new_id
FROM _store.tokens GROUP BY object_id, type_id, form, lemma, feats;

-- What `fold_word` does. DuckDB's lower() knows no final sigma.
CREATE TEMP MACRO folded(s) AS CASE WHEN strlen(s) = length(s) THEN lower(s) ELSE nfc_normalize(
    regexp_replace(lower(regexp_replace(s, '(\pL)Σ(\PL|$)', '\1ς\2', 'g')), 'i\x{0307}+', 'i', 'g')
) END;

-- A token with no relation has the row whose `deprel` is NULL.
CREATE TABLE _store.relations (
    object_id INTEGER NOT NULL,
    relation_id INTEGER NOT NULL,
    deprel VARCHAR,
    frequency BIGINT NOT NULL
);

INSERT INTO _store.relations
SELECT object_id, row_number() OVER (PARTITION BY object_id ORDER BY min(token_no)) - 1, deprel, count(*)
FROM _store.tokens GROUP BY object_id, deprel ORDER BY 1, 2;

-- CoNLL-U's multiword tokens, such as del for de el, by their first word.
CREATE TABLE _store.multiwords (
    object_id INTEGER NOT NULL,
    token_no INTEGER NOT NULL,
    width INTEGER NOT NULL,
    word VARCHAR NOT NULL       -- folded
);

INSERT INTO _store.multiwords
SELECT e.object_id, t.token_no,
    CAST(regexp_extract(line, '^\d+-(\d+)', 1) AS INTEGER) - words_before,
    folded(split_part(line, chr(9), 2))
FROM (SELECT * FROM _store.extra_lines WHERE regexp_matches(line, '^\d+-\d+\t')) e
JOIN _store.tokens t
    ON t.object_id = e.object_id AND t.sentence_id = e.sentence_id AND t.position = e.words_before + 1
ORDER BY 1, 2;

-- `token_no` numbers a corpus's tokens and `word_no` those that are not punctuation. Both skip
-- a number between sentences, so a run of consecutive numbers never leaves its sentence.
CREATE TABLE _store.token_codes (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    token_no INTEGER NOT NULL,
    word_no INTEGER,
    type_id INTEGER NOT NULL,
    head INTEGER,
    relation_id INTEGER NOT NULL,
    edge TINYINT NOT NULL,      -- in its sentence, 1 first token + 2 last + 4 first word + 8 last
    deps VARCHAR,
    misc VARCHAR
);

INSERT INTO _store.token_codes
SELECT t.object_id, t.sentence_id, position, token_no, word_no, y.new_id, head, r.relation_id,
    if(position = 1, 1, 0) + if(position = s.length, 2, 0)
        + if(word_no = s.first_word, 4, 0) + if(word_no = s.last_word, 8, 0),
    deps, misc
FROM _store.tokens t
JOIN new_types y ON y.object_id = t.object_id AND y.old_id = t.type_id AND y.form = t.form
    AND y.lemma IS NOT DISTINCT FROM t.lemma AND y.feats IS NOT DISTINCT FROM t.feats
JOIN _store.relations r ON r.object_id = t.object_id AND r.deprel IS NOT DISTINCT FROM t.deprel
JOIN (
    SELECT object_id, sentence_id, max(position) AS length, min(word_no) AS first_word, max(word_no) AS last_word
    FROM _store.tokens GROUP BY object_id, sentence_id
) s ON s.object_id = t.object_id AND s.sentence_id = t.sentence_id
ORDER BY t.object_id, token_no;

CREATE TABLE _store.word_types (
    object_id INTEGER NOT NULL,
    type_id INTEGER NOT NULL,
    form VARCHAR NOT NULL,
    word VARCHAR NOT NULL,      -- the form, folded
    lemma VARCHAR,
    folded_lemma VARCHAR,
    upos VARCHAR,
    xpos VARCHAR,
    feats VARCHAR,
    is_punctuation BOOLEAN NOT NULL,
    frequency BIGINT NOT NULL
);

INSERT INTO _store.word_types
SELECT y.object_id, new_id, form, word, lemma, folded(lemma), upos, xpos, feats, is_punctuation, y.frequency
FROM new_types y JOIN _store.token_types old ON old.object_id = y.object_id AND old.type_id = y.old_id
ORDER BY 1, 2;

DROP TABLE _store.tokens;
DROP TABLE _store.token_types;
DROP TABLE new_types;
DROP MACRO folded;
