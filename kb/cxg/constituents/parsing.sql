-- step: sentence
SELECT p.first_position, p.last_position, p.head_position, t.{tags} AS head_tag, t.form AS head,
    array_to_string(p.excerpt, ' ') AS phrase, c.name AS pattern
FROM ({phrases}) p
JOIN {tokens} t ON t.position = p.head_position
JOIN _store.constructions c ON c.object_id = {id} AND c.construction_id = p.construction_id
ORDER BY p.first_position, p.last_position DESC;
