-- step: stream
SELECT {place} AS place, type_id, sentence_id, position FROM {tokens} WHERE {place} IS NOT NULL;

-- step: type_units
SELECT t.type_id, t.word AS lex, {tag} AS syn, CAST(d.domain AS VARCHAR) AS sem
FROM {types} t
LEFT JOIN _store.domains d ON d.object_id = {domains} AND d.word = t.word
LEFT JOIN _store.domains c ON c.object_id = {classes} AND c.word = t.word;

-- step: offers
WITH typed AS ({type_units}),
offered AS (
    SELECT type_id, 'lex' AS kind, lex AS value FROM typed
    UNION ALL SELECT type_id, 'syn', syn FROM typed
    UNION ALL SELECT type_id, 'sem', sem FROM typed
)
SELECT * FROM offered WHERE value IS NOT NULL AND kind IN ({kinds});

-- step: edges
-- An edge stops at the place after its last word, which is where the next slot must start.
SELECT s.place AS start, s.place + 1 AS stop, o.unit_id
FROM stream s
JOIN (SELECT o.type_id, u.unit_id FROM offers o JOIN units u USING (kind, value)) o USING (type_id);
