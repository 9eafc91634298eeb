-- Constituent grammars: the pair matrix, phrase rules, and bracketed corpora.
-- A rule's tags are its rows in `slots`.

CREATE TABLE _store.tag_pairs (
    object_id INTEGER NOT NULL,
    left_tag VARCHAR NOT NULL,
    right_tag VARCHAR NOT NULL,
    frequency BIGINT NOT NULL,
    lr DOUBLE NOT NULL,
    rl DOUBLE NOT NULL,
    head VARCHAR                -- left or right for a catena-pair, and otherwise NULL
);

CREATE TABLE _store.tag_roles (
    object_id INTEGER NOT NULL,
    tag VARCHAR NOT NULL,
    role VARCHAR NOT NULL
);

-- The phrases that a match of a rule gives: the rule itself, and those nested in it.
CREATE TABLE _store.rule_brackets (
    object_id INTEGER NOT NULL,
    construction_id INTEGER NOT NULL,
    first_slot INTEGER NOT NULL,
    last_slot INTEGER NOT NULL,
    head_slot INTEGER NOT NULL,
    phrase_id INTEGER NOT NULL  -- the rule whose tags these slots are
);

CREATE TABLE _store.phrases (
    object_id INTEGER NOT NULL,
    sentence_id INTEGER NOT NULL,
    first_position INTEGER NOT NULL,
    last_position INTEGER NOT NULL,
    head_position INTEGER NOT NULL,
    construction_id INTEGER NOT NULL
);
