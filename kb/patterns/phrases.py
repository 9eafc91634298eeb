"""Find a grammar's phrases in a corpus.

From left to right, the longest rule that fits is taken, and it brings its nested phrases with it.
So phrases never cross, and none holds punctuation.
"""

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..store.catalog import Stored, options_of, require
from ..store.session import Session
from ..store.sql import SqlFile

SQL = SqlFile(__file__)


def tag_column(session: Session, grammar_id: int) -> str:
    """The tags that a stored grammar reads. One still being made has no stored options."""
    return "xpos" if options_of(session, grammar_id).get("tags") == "xpos" else "upos"


def phrases_sql(session: Session, grammar_id: int, corpus: Corpus) -> str:
    """One SELECT of (sentence_id, first_position, last_position, head_position)."""
    phrases = ruled_phrases_sql(grammar_id, corpus, tag_column(session, grammar_id))
    return f"SELECT sentence_id, first_position, last_position, head_position FROM ({phrases})"


def ruled_phrases_sql(grammar_id: int, corpus: Corpus, tags: str) -> str:
    """The same, with each phrase's rule as `construction_id`."""
    return SQL("phrases", grammar=grammar_id, tokens=corpus.tokens, tags=tags)


def require_constituents(session: Session, name: str) -> Stored:
    """The constituents grammar of this name."""
    grammar = require(session, name, "grammar")
    if grammar.formalism != "constituents":
        raise QueryError(f"{name} is a {grammar.description}; INDUCE constituents makes the kind.")
    return grammar
