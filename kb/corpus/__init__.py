"""Corpora: their sentences, their rows in the store, and their annotation."""
