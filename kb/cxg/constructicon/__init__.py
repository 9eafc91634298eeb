"""INDUCE constructicon: constructions at every level, chosen for how surprising they are."""
