-- step: coverage
SELECT
    (SELECT count(word_no) FROM {tokens}),
    (SELECT count(*) FROM found_phrases),
    (SELECT count(*) FROM (
        SELECT DISTINCT sentence_id, unnest(range(first_position, last_position + 1))
        FROM found_phrases
    ));

-- step: sentences
SELECT tree, heads, is_word, coalesce(phrases, [])
FROM {sentences}
JOIN (
    SELECT sentence_id, list(head ORDER BY position) AS heads,
        list(word_no IS NOT NULL ORDER BY position) AS is_word
    FROM {tokens} WHERE {page} GROUP BY sentence_id
) USING (sentence_id)
LEFT JOIN (
    SELECT sentence_id, list(
        [first_position, last_position, head_position] ORDER BY first_position, last_position
    ) AS phrases
    FROM found_phrases WHERE {page} GROUP BY sentence_id
) USING (sentence_id)
WHERE tree IS NOT NULL OR list_count(heads) > 0
ORDER BY sentence_id;
