-- step: wordings
SELECT construction_id, lower(array_to_string(excerpt, ' ')) AS wording, count(*) AS frequency
FROM ({phrases}) GROUP BY ALL;

-- step: usage
SELECT construction_id, CAST(sum(frequency) AS BIGINT),
    array_to_string(list(wording ORDER BY frequency DESC, wording)[1:3], ' | ')
FROM (SELECT construction_id, wording, sum(frequency) AS frequency FROM wordings GROUP BY ALL)
GROUP BY construction_id;
