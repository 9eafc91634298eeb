-- How an embodied construction grammar did at each iteration of parameter learning.

CREATE TABLE _store.ecg_iterations (
    object_id INTEGER NOT NULL,
    iteration INTEGER NOT NULL,
    part VARCHAR NOT NULL,
    kept BOOLEAN NOT NULL,
    utterances INTEGER NOT NULL,
    parsed INTEGER NOT NULL,
    states BIGINT NOT NULL,
    annotated INTEGER NOT NULL,
    predicted INTEGER NOT NULL,
    correct INTEGER NOT NULL
);
