"""The files of constraint dependency grammars."""
