-- The course of learning, for both kinds of categorial grammar.

CREATE TABLE _store.likelihoods (
    object_id INTEGER NOT NULL,
    iteration INTEGER NOT NULL,
    max_length INTEGER NOT NULL,
    sentences INTEGER NOT NULL,
    tokens BIGINT,
    log_likelihood DOUBLE NOT NULL,
    lexicon_size INTEGER
);

INSERT INTO _store.likelihoods
SELECT object_id, pass, max_length, sentences, NULL, log_likelihood, NULL FROM _store.em_passes;

DROP VIEW IF EXISTS em_passes;
DROP TABLE _store.em_passes;
