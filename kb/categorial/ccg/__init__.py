"""Unsupervised induction of Combinatory Categorial Grammars (Bisk and Hockenmaier 2012)."""
