"""Constraint dependency grammars, learned from annotated sentences."""
