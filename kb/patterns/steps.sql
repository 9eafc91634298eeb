-- step: stream
-- Places run unbroken within a sentence, and skip one after it.
SELECT {place} AS place, sentence_id, position, token_no, word_no, type_id, relation_id, head, edge
FROM {codes} WHERE {place} IS NOT NULL;

-- step: short
AND sentence_id NOT IN (SELECT sentence_id FROM {sentences} WHERE length > {longest});

-- step: within_budget
SELECT * FROM {rows}
WHERE CASE WHEN (SELECT count(*) FROM {rows}) > {budget} THEN error({cause}) ELSE TRUE END;

-- step: within_reach
SELECT * FROM {rows} WHERE CASE
    WHEN (SELECT sum(last_position - first_position + 1) FROM {rows}) > {most} THEN error({cause}) ELSE TRUE
END;
