-- The training counts from which a construction grammar's code is rebuilt.

-- Words in the whole corpus (role 'corpus'), outside any construction ('lone'), and in the fillers
-- of an open slot ('head', 'before' and 'after'). A lone NULL stands for all the rare words.
CREATE TABLE _store.code_words (
    object_id INTEGER NOT NULL,
    role VARCHAR NOT NULL,
    kind VARCHAR,
    value VARCHAR,
    word VARCHAR,
    count BIGINT NOT NULL
);

-- The expected uses of each construction. NULL stands for the end of a sentence.
CREATE TABLE _store.code_symbols (
    object_id INTEGER NOT NULL,
    construction_id INTEGER,
    count BIGINT NOT NULL
);

-- The words in one slot of one construction, where they differ from those of that slot at large.
-- NULL stands for all the rare words.
CREATE TABLE _store.code_preferences (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    word VARCHAR,
    count BIGINT NOT NULL
);
