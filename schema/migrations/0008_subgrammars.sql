-- The phrases of the subgrammars that a constraint dependency grammar was expanded with.

CREATE TABLE _store.subgrammars (
    object_id INTEGER NOT NULL,
    subgrammar VARCHAR NOT NULL,
    phrase VARCHAR NOT NULL,
    head VARCHAR NOT NULL,
    annotation VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    example VARCHAR             -- NULL for a phrase that was only written
);
