"""The database: its file, transactions, catalog, and the life of its objects."""
