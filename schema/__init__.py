"""The database schema: numbered migrations, the public views, and the migrator."""
