-- step: pairs_by_label
-- A treebank gives pairs by the million, so only each label's commonest leave the database.
SELECT *, count(*) OVER (PARTITION BY label) AS pairs
FROM (SELECT *, unnest(list_distinct([label1, label2])) AS label FROM arvps WHERE grammar = ?)
QUALIFY row_number() OVER (PARTITION BY label ORDER BY frequency DESC, {fields}) <= {most}
ORDER BY frequency DESC, {fields};
