"""The query language: from text to statements."""
