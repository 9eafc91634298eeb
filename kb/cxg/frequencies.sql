-- step: documents
SELECT s.{unit}, row_number() OVER (ORDER BY min(s.sentence_id)) - 1 AS row_no, count(t.place) AS words
FROM {sentences} s LEFT JOIN ({stream}) t USING (sentence_id)
GROUP BY s.{unit};

-- step: counts
SELECT d.row_no, m.construction_id, {value} AS frequency
FROM _store.marked_matches m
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
