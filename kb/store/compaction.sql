-- step: storage_version
SELECT regexp_extract(tags['storage_version'], 'v[0-9.]+')
FROM duckdb_databases() WHERE database_name = 'kb';

-- step: lost_comments
WITH comments AS (
    SELECT database_name, 'TABLE' AS kind, [schema_name, table_name] AS names, comment
    FROM duckdb_tables()
    UNION ALL SELECT database_name, 'VIEW', [schema_name, view_name], comment FROM duckdb_views()
    UNION ALL
    SELECT database_name, 'COLUMN', [schema_name, table_name, column_name], comment
    FROM duckdb_columns()
)
SELECT kind, names, comment FROM comments WHERE database_name = 'kb' AND comment IS NOT NULL
EXCEPT SELECT kind, names, comment FROM comments WHERE database_name = 'compacted';

-- step: parents
-- Each table, with the other tables that its foreign keys name.
SELECT schema_name, table_name,
    coalesce(list(referenced_table) FILTER (lower(referenced_table) <> lower(table_name)), [])
FROM duckdb_tables() LEFT JOIN duckdb_constraints() USING (database_name, schema_name, table_name)
WHERE database_name = 'kb' GROUP BY ALL ORDER BY schema_name, table_name;
