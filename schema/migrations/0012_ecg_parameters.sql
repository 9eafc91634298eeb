-- The probabilities that are given beside an embodied construction grammar, or learned for it.

CREATE TABLE _store.ecg_parameters (
    object_id INTEGER NOT NULL,
    position INTEGER NOT NULL,
    kind VARCHAR NOT NULL,      -- expressed, local, filler, fit or default_fit
    owner VARCHAR NOT NULL,     -- a construction, or for a fit the frame; here and below, '' for none
    role VARCHAR NOT NULL,
    filler VARCHAR NOT NULL,
    probability DOUBLE NOT NULL,
    source VARCHAR NOT NULL,
    line INTEGER NOT NULL
);
