-- A member with a part of speech is a lemma. One without is a word form.

ALTER TABLE _store.domains ADD COLUMN upos VARCHAR;
