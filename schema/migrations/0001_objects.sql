-- What is stored, and how each thing was made.
--
-- Every table with an `object_id` column belongs to that object: DROP, replace and JSON export
-- find their rows by it. There are no foreign keys, because DuckDB cannot delete a parent and
-- its children in one transaction, and no indexes, because every access is a scan.

CREATE SCHEMA _store;

CREATE TABLE _store.migrations (
    version INTEGER NOT NULL,
    name VARCHAR NOT NULL
);

CREATE TABLE _store.objects (
    object_id INTEGER NOT NULL,
    name VARCHAR,               -- NULL only inside the transaction that makes the object
    kind VARCHAR NOT NULL,      -- corpus, grammar, dictionary, tagger or parses
    formalism VARCHAR,
    owner_id INTEGER,           -- the grammar that made this object on the way, if any
    size BIGINT,
    statement VARCHAR,
    version VARCHAR,
    created TIMESTAMP,
    seconds DOUBLE,
    imported_from VARCHAR
);

CREATE TABLE _store.options (
    object_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    value VARCHAR NOT NULL
);

CREATE TABLE _store.inputs (
    object_id INTEGER NOT NULL,
    path VARCHAR NOT NULL,
    size BIGINT NOT NULL,
    sha256 VARCHAR NOT NULL
);

CREATE TABLE _store.dependencies (
    object_id INTEGER NOT NULL,
    role VARCHAR NOT NULL,
    used_id INTEGER NOT NULL
);

CREATE TABLE _store.metrics (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    metric VARCHAR NOT NULL,
    value DOUBLE
);

-- Every formalism writes its constructions here, so that one query spans them all.
CREATE TABLE _store.constructions (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    name VARCHAR NOT NULL,
    length INTEGER NOT NULL,
    frequency BIGINT,
    examples VARCHAR,
    saving DOUBLE,
    uses BIGINT
);

CREATE TABLE _store.slots (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,
    value VARCHAR NOT NULL
);

-- What each set of parses was made from, for the views over parses.
CREATE VIEW _store.parses AS
SELECT
    o.object_id, o.name AS parses,
    g.object_id AS grammar_id, g.name AS grammar,
    c.object_id AS corpus_id, c.name AS corpus
FROM _store.objects o
JOIN _store.dependencies dg ON dg.object_id = o.object_id AND dg.role = 'grammar'
JOIN _store.dependencies dc ON dc.object_id = o.object_id AND dc.role = 'corpus'
JOIN _store.objects g ON g.object_id = dg.used_id
JOIN _store.objects c ON c.object_id = dc.used_id
WHERE o.kind = 'parses';
