-- step: words
SELECT token_no, sentence_id, type_id, {tags} AS tag,
    (dense_rank() OVER (ORDER BY sentence_id) - 1) // {chunk} AS chunk
FROM {tokens} WHERE word_no IS NOT NULL AND {tags} IS NOT NULL;

-- step: neighbours
SELECT a.token_no, a.chunk, a.tag AS left_tag, b.tag AS right_tag
FROM tagged_words a JOIN tagged_words b ON b.token_no = a.token_no + 1;

-- step: matrices
-- The matrix as it stands after each chunk. Table 7, lines 1 and 2.
WITH chunks AS (SELECT chunk, sum(count(*)) OVER (ORDER BY chunk) AS n FROM tagged_words GROUP BY 1),
tags AS (
    SELECT c.chunk, tag, sum(f) AS f
    FROM (SELECT chunk, tag, count(*) AS f FROM tagged_words GROUP BY ALL) t
    JOIN chunks c ON t.chunk <= c.chunk GROUP BY ALL
),
pairs AS (
    SELECT c.chunk, n, left_tag, right_tag, sum(a) AS a
    FROM (SELECT chunk, left_tag, right_tag, count(*) AS a FROM neighbours GROUP BY ALL) p
    JOIN chunks c ON p.chunk <= c.chunk GROUP BY ALL
)
SELECT p.chunk, left_tag, right_tag, CAST(a AS BIGINT) AS frequency,
    a / y.f - coalesce((x.f - a) / nullif(n - y.f, 0), 0) AS lr,
    a / x.f - coalesce((y.f - a) / nullif(n - x.f, 0), 0) AS rl
FROM pairs p
JOIN tags x ON x.chunk = p.chunk AND x.tag = left_tag
JOIN tags y ON y.chunk = p.chunk AND y.tag = right_tag;

-- step: distances
-- Table 7, line 3. Rounding keeps the order in which threads add from showing.
SELECT new.chunk, round(1 - sum(new.lr * old.lr + new.rl * old.rl) / nullif(
    sqrt(sum(new.lr ** 2 + new.rl ** 2) * sum(old.lr ** 2 + old.rl ** 2)), 0), 12) AS distance
FROM pair_matrices new
LEFT JOIN pair_matrices old
    ON old.chunk = new.chunk - 1 AND old.left_tag = new.left_tag AND old.right_tag = new.right_tag
GROUP BY new.chunk ORDER BY new.chunk;

-- step: tags
SELECT tag, count(*), count(DISTINCT word)
FROM tagged_words JOIN {types} USING (type_id) WHERE chunk <= {last} GROUP BY tag ORDER BY tag;

-- step: runs
WITH linked AS (
    SELECT token_no, left_tag, right_tag, token_no - row_number() OVER (ORDER BY token_no) AS run
    FROM neighbours SEMI JOIN tag_links USING (left_tag, right_tag)
)
SELECT tags, count(*) FROM (
    SELECT [arg_min(left_tag, token_no)] || list(right_tag ORDER BY token_no) AS tags
    FROM linked GROUP BY run
) GROUP BY tags;
