-- Categorial lexicons and their derivations, and the model of an induced CCG.

CREATE TABLE _store.categorial_entries (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    entry VARCHAR NOT NULL,
    category VARCHAR NOT NULL,
    result VARCHAR,
    argument VARCHAR,
    target VARCHAR NOT NULL,
    arity INTEGER NOT NULL,
    frequency BIGINT,
    probability DOUBLE,
    example VARCHAR
);

CREATE TABLE _store.derivations (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    category VARCHAR NOT NULL,
    score DOUBLE,
    combinators VARCHAR NOT NULL,
    derivation VARCHAR NOT NULL
);

CREATE TABLE _store.tag_classes (
    object_id INTEGER NOT NULL,
    tag VARCHAR NOT NULL,
    class VARCHAR NOT NULL
);

CREATE TABLE _store.ccg_rules (
    object_id INTEGER NOT NULL,
    parent VARCHAR NOT NULL,
    combinator VARCHAR NOT NULL,
    left_child VARCHAR NOT NULL,
    right_child VARCHAR NOT NULL,   -- '' if there is one child
    frequency DOUBLE NOT NULL,
    probability DOUBLE NOT NULL
);

CREATE TABLE _store.distributions (
    object_id INTEGER NOT NULL,
    distribution VARCHAR NOT NULL,
    context VARCHAR NOT NULL,
    outcome VARCHAR NOT NULL,
    probability DOUBLE NOT NULL
);

CREATE TABLE _store.em_passes (
    object_id INTEGER NOT NULL,
    pass INTEGER NOT NULL,
    max_length INTEGER NOT NULL,
    sentences INTEGER NOT NULL,
    log_likelihood DOUBLE NOT NULL
);
