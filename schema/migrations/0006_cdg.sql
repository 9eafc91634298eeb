-- Constraint dependency grammars. Features are FEATS text, '' for none; NULL constrains nothing.
-- A relation such as px_mx is '<', '=' or '>'.

CREATE TABLE _store.arvs (
    object_id INTEGER NOT NULL,
    category VARCHAR NOT NULL,
    features VARCHAR NOT NULL,
    role VARCHAR NOT NULL,
    label VARCHAR NOT NULL,
    px_mx VARCHAR NOT NULL,
    modifiee_category VARCHAR NOT NULL,
    modifiee_features VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    example VARCHAR NOT NULL
);

CREATE TABLE _store.arvps (
    object_id INTEGER NOT NULL,
    category1 VARCHAR NOT NULL,
    features1 VARCHAR,
    role1 VARCHAR NOT NULL,
    label1 VARCHAR NOT NULL,
    modifiee_category1 VARCHAR,
    modifiee_features1 VARCHAR,
    category2 VARCHAR NOT NULL,
    features2 VARCHAR,
    role2 VARCHAR NOT NULL,
    label2 VARCHAR NOT NULL,
    modifiee_category2 VARCHAR,
    modifiee_features2 VARCHAR,
    px1_mx1 VARCHAR NOT NULL,
    px2_mx2 VARCHAR NOT NULL,
    px1_px2 VARCHAR NOT NULL,
    mx1_mx2 VARCHAR NOT NULL,
    px1_mx2 VARCHAR NOT NULL,
    mx1_px2 VARCHAR NOT NULL,
    linked BOOLEAN NOT NULL,
    frequency BIGINT NOT NULL,
    example VARCHAR NOT NULL
);

CREATE TABLE _store.lexicon (
    object_id INTEGER NOT NULL,
    entry VARCHAR NOT NULL,
    category VARCHAR NOT NULL,
    features VARCHAR,
    frequency BIGINT,
    probability DOUBLE,
    example VARCHAR
);

-- The table T: the labels of each category's roles, and the values of its features.
CREATE TABLE _store.category_table (
    object_id INTEGER NOT NULL,
    category VARCHAR NOT NULL,
    kind VARCHAR NOT NULL,      -- role or feature
    name VARCHAR NOT NULL,
    value VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    example VARCHAR NOT NULL
);

CREATE TABLE _store.learning_curves (
    object_id INTEGER NOT NULL,
    percent INTEGER NOT NULL,
    sample INTEGER NOT NULL,
    sentences INTEGER NOT NULL,
    arvs BIGINT NOT NULL,
    arvps BIGINT NOT NULL,
    learned DOUBLE NOT NULL,
    coverage DOUBLE NOT NULL,
    unseen_licensed DOUBLE
);
