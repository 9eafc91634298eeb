"""A construction grammar as a code for text: description length, and selection by it."""
