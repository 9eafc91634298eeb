-- Corpora, and what is learned about their words: taggers and domain dictionaries.

CREATE TABLE _store.sentences (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    source VARCHAR NOT NULL,
    document VARCHAR NOT NULL,
    text VARCHAR NOT NULL,
    length INTEGER NOT NULL,
    forms VARCHAR[] NOT NULL,   -- repeats the tokens, so that a concordance line is one slice
    comments VARCHAR,           -- CoNLL-U comment lines
    tree VARCHAR
);

-- `token_no` numbers a corpus's tokens and `word_no` those that are not punctuation. Both skip
-- a number between sentences, so a run of consecutive numbers never leaves its sentence.
CREATE TABLE _store.tokens (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    token_no INTEGER NOT NULL,
    word_no INTEGER,
    type_id INTEGER NOT NULL,
    form VARCHAR NOT NULL,
    lemma VARCHAR,
    upos VARCHAR,
    xpos VARCHAR,
    feats VARCHAR,
    head INTEGER,
    deprel VARCHAR,
    deps VARCHAR,
    misc VARCHAR
);

-- The distinct (form, upos, xpos) of a corpus: string tests run here, once for each.
CREATE TABLE _store.token_types (
    object_id INTEGER NOT NULL,
    type_id INTEGER NOT NULL,
    word VARCHAR NOT NULL,      -- the form in lower case
    upos VARCHAR,
    xpos VARCHAR,
    is_punctuation BOOLEAN NOT NULL,
    frequency BIGINT NOT NULL
);

CREATE TABLE _store.extra_lines (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    words_before INTEGER NOT NULL,
    line VARCHAR NOT NULL
);

CREATE TABLE _store.rejected (
    object_id INTEGER NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL,
    reason VARCHAR NOT NULL,
    text VARCHAR NOT NULL
);

CREATE TABLE _store.tagger_models (
    object_id INTEGER NOT NULL,
    model BLOB NOT NULL         -- CRFsuite's own format
);

CREATE TABLE _store.domains (
    object_id INTEGER NOT NULL,
    domain INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    word VARCHAR NOT NULL,
    frequency BIGINT,
    label VARCHAR
);
