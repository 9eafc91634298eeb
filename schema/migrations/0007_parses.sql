-- Dependency parses of any formalism, and the counts that rank a constraint dependency grammar's.

CREATE TABLE _store.arcs (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    rank INTEGER NOT NULL,
    score DOUBLE,
    position INTEGER NOT NULL,
    form VARCHAR NOT NULL,
    category VARCHAR,
    features VARCHAR,
    role VARCHAR NOT NULL,
    label VARCHAR,
    head INTEGER NOT NULL
);

CREATE TABLE _store.parse_status (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    status VARCHAR NOT NULL,
    parse_count BIGINT NOT NULL,
    capped BOOLEAN NOT NULL,
    method VARCHAR,
    limit_reached VARCHAR,
    position INTEGER,
    explanation VARCHAR
);

CREATE TABLE _store.attachments (
    object_id INTEGER NOT NULL,
    entry VARCHAR NOT NULL,
    category VARCHAR NOT NULL,
    label VARCHAR NOT NULL,
    modifiee_entry VARCHAR NOT NULL,
    modifiee_category VARCHAR NOT NULL,
    distance INTEGER NOT NULL,
    rivals INTEGER NOT NULL,
    frequency BIGINT NOT NULL CHECK (frequency > 0)
);
