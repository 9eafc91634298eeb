"""Induce a construction grammar from a corpus, and list constructions that mix kinds of slot.

Usage: python examples/first_grammar.py CORPUS
"""

import sys

import gramkb

with gramkb.connect(":memory:") as kb:
    kb.load(sys.argv[1], name="text")
    kb.induce("cxg", "text", name="grammar")
    found = kb.query("FIND constructions IN grammar WHERE HAS SLOT lex AND HAS SLOT syn LIMIT 20")
    for row in found:
        print(f"{row['frequency']:>6}  {row['name']:<32}  {row['examples']}")
