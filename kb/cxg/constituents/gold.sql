-- step: heads
SELECT list({tags} ORDER BY position), list(coalesce(head, 0) ORDER BY position),
    list(word_no IS NOT NULL ORDER BY position)
FROM {tokens} WHERE {page} GROUP BY sentence_id HAVING count(head) > 0;
