-- step: value_codes
SELECT CAST(coalesce(code, -1) AS INTEGER) AS code
FROM typed LEFT JOIN wanted ON value = {column} ORDER BY type_id;

-- step: feature_sets
SELECT CAST(row_number() OVER () - 1 AS INTEGER) AS code, feats FROM (SELECT DISTINCT feats FROM typed);

-- step: feature_codes
SELECT code FROM typed t JOIN feature_sets f ON f.feats IS NOT DISTINCT FROM t.feats ORDER BY type_id;

-- step: bounds
SELECT min(sentence_id), max(sentence_id)
FROM (SELECT sentence_id, (sum(length) OVER (ORDER BY sentence_id) - length) // {size} AS page FROM {sentences})
GROUP BY page ORDER BY page;

-- step: page
SELECT sentence_id, position, token_no, coalesce(word_no, 0) AS word_no, type_id, relation_id, edge,
    coalesce(head, 0) AS head
FROM {codes} WHERE sentence_id BETWEEN {first} AND {last} ORDER BY token_no;
