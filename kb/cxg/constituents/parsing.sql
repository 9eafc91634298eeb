-- step: sentence
SELECT p.first_position, p.last_position, p.head_position, t.{tags} AS head_tag, t.form AS head,
    array_to_string(s.forms[p.first_position:p.last_position], ' ') AS phrase, c.name AS pattern
FROM found_phrases p
JOIN {sentences} s USING (sentence_id)
JOIN {tokens} t ON t.position = p.head_position
JOIN _store.constructions c ON c.object_id = {id} AND c.construction_id = p.construction_id
ORDER BY p.first_position, p.last_position DESC;
