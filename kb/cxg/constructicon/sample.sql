-- step: sampled
sentence_id IN (
    SELECT sentence_id FROM {sentences} QUALIFY (row_number() OVER (ORDER BY sentence_id) - 1) % {every} = 0
);

-- step: page
-- Places are numbered anew, still with a gap between sentences.
WITH numbered AS (
    SELECT *, row_number() OVER (ORDER BY token_no) + dense_rank() OVER (ORDER BY sentence_id) AS place
    FROM {codes}
)
SELECT sentence_id, position, CAST(place AS INTEGER) AS token_no, coalesce(word_no, 0) AS word_no,
    type_id, relation_id, edge, coalesce(head, 0) AS head
FROM numbered ORDER BY place;

-- step: words
SELECT u.form, lex, u.folded_lemma, syn, sem, u.xpos, u.feats, is_punctuation
FROM ({typed}) u JOIN {types} USING (type_id) ORDER BY type_id;
