"""Comparing grammars of any formalism: diffs, and stability between parts of a corpus."""
