"""The analyzer: unification, and probabilistic left-corner parsing (chapters 4 and 5)."""
