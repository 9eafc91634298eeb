"""The files of construction grammars."""
