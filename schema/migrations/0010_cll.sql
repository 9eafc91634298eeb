-- What the categorial lexicon learner knew at the start, which its parser needs too.

CREATE TABLE _store.initial_knowledge (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    entry VARCHAR,
    category VARCHAR NOT NULL,
    weight DOUBLE
);
