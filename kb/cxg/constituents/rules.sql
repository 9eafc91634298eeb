-- step: usage
WITH wordings AS (
    SELECT construction_id, count(*) AS frequency,
        lower(array_to_string(forms[first_position:last_position], ' ')) AS wording
    FROM found_phrases JOIN {sentences} USING (sentence_id) GROUP BY ALL
)
SELECT construction_id, CAST(sum(frequency) AS BIGINT),
    array_to_string(list(wording ORDER BY frequency DESC, wording)[1:3], ' | ')
FROM wordings GROUP BY construction_id;
