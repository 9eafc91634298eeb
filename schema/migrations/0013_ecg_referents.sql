-- The candidate referents of ECG analyses that were made in a context.
CREATE TABLE _store.ecg_referents (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    reference INTEGER NOT NULL,
    path VARCHAR,
    roles VARCHAR[] NOT NULL,
    omitted BOOLEAN NOT NULL,
    expression VARCHAR NOT NULL,
    type VARCHAR,
    candidate INTEGER NOT NULL,
    entity VARCHAR,
    score DOUBLE,
    is_new BOOLEAN
);
