-- step: with_domain
-- A token with no tag finds its lemma's commonest part of speech, listed again under ''.
SELECT t.*, coalesce(l.domain, f.domain) AS {column}
FROM {types} t
LEFT JOIN _store.domains f ON f.object_id = {dictionary} AND f.upos IS NULL AND f.word = t.word
LEFT JOIN (
    SELECT word, upos, domain FROM _store.domains WHERE object_id = {dictionary} AND upos IS NOT NULL
    UNION ALL
    SELECT word, '', first(domain ORDER BY frequency DESC NULLS LAST, domain)
    FROM _store.domains WHERE object_id = {dictionary} AND upos IS NOT NULL GROUP BY word
) l ON l.word = coalesce(t.folded_lemma, t.word) AND l.upos = coalesce(t.upos, '');

-- step: lacking
SELECT
    coalesce(sum(frequency) FILTER (lemma IS NULL) / sum(frequency), 0),
    coalesce(sum(frequency) FILTER (upos IS NULL) / sum(frequency), 0)
FROM {types} WHERE NOT is_punctuation;
