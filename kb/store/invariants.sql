-- Each step gives the object_id of every row that breaks one rule.

-- step: identity
SELECT object_id FROM _store.objects
QUALIFY name IS NULL OR size IS NULL
    OR count(*) OVER (PARTITION BY name) > 1 OR count(*) OVER (PARTITION BY object_id) > 1;

-- step: links
SELECT object_id FROM _store.dependencies
WHERE used_id NOT IN (SELECT object_id FROM _store.objects)
UNION ALL
SELECT object_id FROM _store.objects WHERE owner_id NOT IN (SELECT object_id FROM _store.objects);

-- step: parses
SELECT object_id FROM _store.objects
WHERE kind = 'parses' AND object_id NOT IN (SELECT object_id FROM _store.parses);

-- step: size
SELECT object_id FROM _store.objects
LEFT JOIN (SELECT object_id, count(*) AS n FROM _store.token_codes GROUP BY ALL) USING (object_id)
WHERE kind = 'corpus' AND size <> coalesce(n, 0);

-- step: lengths
SELECT object_id FROM _store.sentences
FULL JOIN (SELECT object_id, sentence_id, count(*) AS n FROM _store.token_codes GROUP BY ALL)
    USING (object_id, sentence_id)
WHERE length IS DISTINCT FROM coalesce(n, 0) OR length <> len(forms);

-- step: frequencies
SELECT object_id FROM _store.word_types
FULL JOIN (SELECT object_id, type_id, count(*) AS n FROM _store.token_codes GROUP BY ALL)
    USING (object_id, type_id)
WHERE frequency IS DISTINCT FROM coalesce(n, 0);

-- step: relations
SELECT object_id FROM _store.relations
FULL JOIN (SELECT object_id, relation_id, count(*) AS n FROM _store.token_codes GROUP BY ALL)
    USING (object_id, relation_id)
WHERE frequency IS DISTINCT FROM coalesce(n, 0);

-- step: numbering
SELECT object_id FROM _store.token_codes
WINDOW sentence AS (PARTITION BY object_id, sentence_id ORDER BY token_no),
    corpus AS (PARTITION BY object_id ORDER BY sentence_id, position)
QUALIFY position <> row_number() OVER sentence
    OR CASE WHEN position = 1 THEN token_no < lag(token_no) OVER corpus + 2
        ELSE token_no <> lag(token_no) OVER corpus + 1 END;

-- step: forms
SELECT object_id FROM _store.token_codes JOIN _store.word_types USING (object_id, type_id)
SEMI JOIN _store.sentences USING (object_id, sentence_id)
ANTI JOIN (
    SELECT object_id, sentence_id, generate_subscripts(forms, 1) AS position, unnest(forms) AS form
    FROM _store.sentences
) USING (object_id, sentence_id, position, form);

-- step: heads
SELECT object_id FROM _store.token_codes JOIN _store.sentences USING (object_id, sentence_id)
WHERE head NOT BETWEEN 0 AND length OR head = position;

-- step: orphans
SELECT object_id FROM _store.{table} ANTI JOIN _store.objects USING (object_id);

-- step: parsed_rows
SELECT r.object_id FROM _store.{table} r JOIN _store.parses p USING (object_id)
ANTI JOIN _store.{target} t ON t.object_id = p.{owner} AND t.{key} = r.{key};
