-- Construction grammars: every candidate with its association vector.

CREATE TABLE _store.candidates (
    object_id INTEGER NOT NULL,
    candidate_id INTEGER NOT NULL,
    pattern VARCHAR NOT NULL,
    slot_kinds VARCHAR[] NOT NULL,
    slot_values VARCHAR[] NOT NULL,
    length INTEGER NOT NULL,
    frequency BIGINT NOT NULL,
    words BIGINT NOT NULL,
    selected BOOLEAN NOT NULL,
    mean_lr DOUBLE NOT NULL,
    mean_rl DOUBLE NOT NULL,
    sum_lr DOUBLE NOT NULL,
    sum_rl DOUBLE NOT NULL,
    min_lr DOUBLE NOT NULL,
    min_rl DOUBLE NOT NULL,
    reduced_beginning_lr DOUBLE NOT NULL,
    reduced_beginning_rl DOUBLE NOT NULL,
    reduced_end_lr DOUBLE NOT NULL,
    reduced_end_rl DOUBLE NOT NULL,
    divided_beginning_lr DOUBLE NOT NULL,
    divided_beginning_rl DOUBLE NOT NULL,
    divided_end_lr DOUBLE NOT NULL,
    divided_end_rl DOUBLE NOT NULL,
    endpoint_lr DOUBLE NOT NULL,
    endpoint_rl DOUBLE NOT NULL,
    direction_scalar DOUBLE NOT NULL,
    direction_categorical INTEGER NOT NULL
);

CREATE TABLE _store.thresholds (
    object_id INTEGER NOT NULL,
    switch VARCHAR NOT NULL,
    measure VARCHAR NOT NULL,
    mean DOUBLE NOT NULL,
    deviation DOUBLE NOT NULL,
    threshold DOUBLE
);

CREATE TABLE _store.matches (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    first_position INTEGER NOT NULL,
    last_position INTEGER NOT NULL,
    construction_id INTEGER NOT NULL
);

CREATE TABLE _store.subsumptions (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    parent_id INTEGER NOT NULL,
    share DOUBLE NOT NULL,
    direct BOOLEAN NOT NULL
);
