-- Embodied Construction Grammar.
--
-- Definitions, members and constraints are held twice: as written, for EXPORT, and `resolved`,
-- with all that they inherit, for the views and the analyzer. `position` keeps the written order.

CREATE TABLE _store.ecg_definitions (
    object_id INTEGER NOT NULL,
    resolved BOOLEAN NOT NULL,
    kind VARCHAR NOT NULL,      -- schema or construction
    position INTEGER NOT NULL,  -- a construction's construction_id
    name VARCHAR NOT NULL,
    parents VARCHAR[] NOT NULL,
    general BOOLEAN NOT NULL,
    constructional VARCHAR,
    form VARCHAR,
    meaning VARCHAR,
    package VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

CREATE TABLE _store.ecg_members (
    object_id INTEGER NOT NULL,
    resolved BOOLEAN NOT NULL,
    owner_kind VARCHAR NOT NULL,
    owner VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,      -- role, evoked or constituent
    name VARCHAR NOT NULL,
    type VARCHAR,
    optional BOOLEAN NOT NULL,
    extraposed BOOLEAN NOT NULL,
    expressed DOUBLE,
    local DOUBLE,
    defined_in VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

CREATE TABLE _store.ecg_constraints (
    object_id INTEGER NOT NULL,
    resolved BOOLEAN NOT NULL,
    owner_kind VARCHAR NOT NULL,
    owner VARCHAR NOT NULL,
    position INTEGER NOT NULL,
    block VARCHAR NOT NULL,
    left_side VARCHAR NOT NULL,
    operator VARCHAR NOT NULL,
    right_side VARCHAR NOT NULL,
    ignores BOOLEAN NOT NULL,
    defined_in VARCHAR NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

CREATE TABLE _store.ecg_ontology (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    parents VARCHAR[] NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

-- Here and in ecg_inflections, assignments are a list of [path, value].
CREATE TABLE _store.ecg_tokens (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    lemma VARCHAR NOT NULL,
    construction VARCHAR NOT NULL,
    assignments VARCHAR[][] NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

CREATE TABLE _store.ecg_word_forms (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    form VARCHAR NOT NULL,
    lemma VARCHAR NOT NULL,
    tags VARCHAR NOT NULL
);

CREATE TABLE _store.ecg_inflections (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    tags VARCHAR NOT NULL,
    constructional VARCHAR[][] NOT NULL,
    meaning VARCHAR[][] NOT NULL,
    types VARCHAR[] NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);

CREATE TABLE _store.ecg_settings (
    object_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    value VARCHAR NOT NULL
);

-- The transitive closure of the three lattices.
CREATE TABLE _store.ecg_supertypes (
    object_id INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    name VARCHAR NOT NULL,
    supertype VARCHAR NOT NULL
);

CREATE TABLE _store.ecg_slot_types (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    value VARCHAR NOT NULL
);

-- The daughters that unify with each constituent, which are slow to find.
CREATE TABLE _store.ecg_fillers (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    construction VARCHAR NOT NULL,
    constituent VARCHAR NOT NULL,
    fillers VARCHAR[] NOT NULL
);

-- A digest of a grammar's rows, under which a process keeps the analyzer built from them.
CREATE TABLE _store.ecg_digests (
    object_id INTEGER NOT NULL,
    digest VARCHAR NOT NULL
);

CREATE TABLE _store.ecg_analyses (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    cost DOUBLE NOT NULL,
    tree_cost DOUBLE NOT NULL,
    words VARCHAR[] NOT NULL,
    states BIGINT NOT NULL,
    tree VARCHAR NOT NULL       -- JSON
);

CREATE TABLE _store.ecg_constructs (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    node INTEGER NOT NULL,
    mother INTEGER,
    constituent VARCHAR,
    construction VARCHAR NOT NULL,
    first_position INTEGER,
    last_position INTEGER
);

CREATE TABLE _store.ecg_bindings (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    path VARCHAR NOT NULL,
    parent VARCHAR,
    parent_type VARCHAR,
    role VARCHAR NOT NULL,
    type VARCHAR,
    value VARCHAR,
    same_as VARCHAR
);
