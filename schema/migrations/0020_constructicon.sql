-- What a constructicon knows of its constructions, besides their patterns.

CREATE TABLE _store.entries (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    spelling VARCHAR NOT NULL,
    type VARCHAR NOT NULL,
    dispersion DOUBLE NOT NULL,
    association DOUBLE NOT NULL,
    fillers VARCHAR
);

CREATE TABLE _store.typical_fillers (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    slot INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    word VARCHAR NOT NULL,
    share DOUBLE NOT NULL
);

-- Links from an instance to its schema are in `subsumptions`.
CREATE TABLE _store.parts (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    part_id INTEGER NOT NULL,
    share DOUBLE NOT NULL,
    direct BOOLEAN NOT NULL
);

-- Its candidates.
CREATE TABLE _store.pieces (
    object_id INTEGER NOT NULL,
    candidate_id INTEGER NOT NULL,
    pattern VARCHAR NOT NULL,
    slot_kinds VARCHAR[] NOT NULL,
    slot_values VARCHAR[] NOT NULL,
    length INTEGER NOT NULL,
    frequency BIGINT NOT NULL,
    selected BOOLEAN NOT NULL,
    stretches INTEGER,
    surprise DOUBLE,
    log_odds DOUBLE,
    delta_p DOUBLE,
    instances INTEGER,
    attraction DOUBLE
);
