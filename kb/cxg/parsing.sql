-- step: matches
SELECT x.sentence_id, x.position AS first_position, y.position AS last_position, f.construction_id
FROM found f JOIN stream x ON x.place = f.start JOIN stream y ON y.place = f.stop - 1;

-- step: sentence
SELECT
    m.construction_id,
    c.name,
    m.first_position,
    m.last_position
FROM ({matches}) m
JOIN _store.constructions c ON c.object_id = {grammar} AND c.construction_id = m.construction_id
ORDER BY m.first_position, m.last_position DESC, m.construction_id;

-- step: documents
SELECT s.{unit}, row_number() OVER (ORDER BY min(s.sentence_id)) - 1 AS row_no, count(t.place) AS words
FROM {sentences} s LEFT JOIN ({stream}) t USING (sentence_id)
GROUP BY s.{unit};

-- step: counts
SELECT d.row_no, m.construction_id, {value} AS frequency
FROM _store.matches m
JOIN {sentences} s USING (sentence_id)
JOIN documents d ON d.{unit} = s.{unit}
WHERE m.object_id = {parses}
GROUP BY d.row_no, m.construction_id;

-- step: long_table
SELECT d.{unit}, d.words, c.name AS construction, n.frequency
FROM ({counts}) n
JOIN documents d USING (row_no)
JOIN _store.constructions c ON c.object_id = {grammar} AND c.construction_id = n.construction_id
ORDER BY n.row_no, n.construction_id;
