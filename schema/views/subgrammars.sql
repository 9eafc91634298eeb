-- The phrases of a constraint dependency grammar's subgrammars, written or cut from a treebank.
-- key: grammar, subgrammar, phrase, annotation
CREATE VIEW subgrammars AS
SELECT
    o.name AS grammar,  -- The grammar's name.
    s.subgrammar,  -- The subgrammar's name.
    s.phrase,  -- The phrase's words, with @name for a call.
    s.head,  -- The word that takes the call's governor role.
    s.frequency,  -- How often it was cut or written.
    CASE WHEN s.example IS NULL THEN 'written' ELSE 'cut' END AS origin,  -- cut or written.
    s.annotation,  -- Each word with its category, features and role values.
    s.example,  -- The first sentence that it was cut from.
FROM _store.subgrammars s JOIN _store.objects o USING (object_id);
