-- step: pairs_by_label
-- A treebank gives pairs by the million, so only each label's commonest are sorted and fetched.
WITH labelled AS NOT MATERIALIZED (
    SELECT *, unnest(list_distinct([label1, label2])) AS label FROM arvps WHERE grammar = ?
),
totals AS (
    SELECT label, count(*) AS pairs, list_min(max(frequency, {most})) AS least_frequency
    FROM labelled GROUP BY label
)
SELECT * FROM labelled JOIN totals USING (label)
WHERE frequency >= least_frequency
QUALIFY row_number() OVER (PARTITION BY label ORDER BY frequency DESC, {fields}) <= {most}
ORDER BY frequency DESC, {fields};
