"""Resolving what is mentioned or omitted against a context (chapter 8)."""
