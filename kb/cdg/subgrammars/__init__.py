"""Subgrammars: phrases that stand in for one another (section 3 of the paper)."""
