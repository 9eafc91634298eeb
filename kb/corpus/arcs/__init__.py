"""Dependency parses, whatever formalism made them: their rows, drawings and CoNLL-U."""
