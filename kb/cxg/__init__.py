"""Construction grammar: sequences of lexical, syntactic and semantic slots (Dunn 2017)."""
