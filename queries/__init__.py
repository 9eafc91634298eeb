"""The query language: text to statements, statements to SQL, and their execution."""
