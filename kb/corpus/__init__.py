"""Corpora: sentences as readers deliver them, and their rows in the store."""
