-- step: type_lemmas
SELECT
    t.type_id, {word} AS word, {upos} AS upos, t.xpos, t.is_punctuation, c.frequency, c.inside,
    if(left(t.form, 1) <> lower(left(t.form, 1)), c.inside, 0) AS capitalised,
    if(regexp_matches(t.feats, 'NumType=|PronType='), c.frequency, c.grammatical) AS grammatical,
    t.word = {word} AS is_base
FROM {types} t JOIN (
    SELECT type_id, count(*) AS frequency, count(*) FILTER (edge & {first_word} = 0) AS inside,
        count(*) FILTER (split_part(deprel, ':', 1) IN ('aux', 'case', 'cop', 'fixed', 'mark')) AS grammatical
    FROM {codes} JOIN {relations} USING (relation_id) GROUP BY type_id
) c USING (type_id);

-- step: lemmas
SELECT
    CAST(row_number() OVER (ORDER BY sum(frequency) DESC, word, upos) - 1 AS INTEGER) AS lemma_id,
    word, upos,
    CAST(sum(frequency) AS BIGINT) AS frequency,
    CAST(sum(inside) AS BIGINT) AS inside,
    CAST(sum(capitalised) AS BIGINT) AS capitalised,
    coalesce(first(xpos ORDER BY frequency DESC, type_id), '') AS xpos,
    NOT bool_and(is_punctuation) AS is_word,
    NOT bool_and(is_punctuation) AND regexp_matches(word, '\pL') AND NOT regexp_matches(word, '\p{{Nd}}')
        AND sum(grammatical) < sum(frequency) / 2 AS may_be_content
FROM type_lemmas GROUP BY word, upos;

-- step: lemma_tokens
SELECT c.token_no, c.sentence_id, l.lemma_id, c.relation_id, t.is_base,
    CASE WHEN c.head > 0 AND NOT t.is_punctuation THEN c.token_no - c.position + c.head END AS head_no
FROM {codes} c JOIN type_lemmas t USING (type_id) JOIN lemmas l USING (word, upos)
WHERE hash(c.sentence_id) % {every} = 0;
