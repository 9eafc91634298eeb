"""EXPORT of categorial lexicons and their parses as text."""

from collections.abc import Iterable

from ...kb.categorial.categories import parse_category
from ...kb.categorial.stored_lexicon import WrittenLexicon, read_lexicon
from ...kb.categorial.stored_parses import auto_lines
from ...kb.corpus.arcs.stored import parsed_sentences
from ...kb.options import Options
from ...kb.store.catalog import Stored, options_of
from ...kb.store.session import Session
from ..corpora import conllu
from . import ccg_text


def nltk_text(session: Session, grammar: Stored, options: Options) -> Iterable[str]:
    """The lexicon in NLTK's format, which has no place for probabilities."""
    root = parse_category(options_of(session, grammar.id).get("root", "S"))
    return ccg_text.write(WrittenLexicon(read_lexicon(session, grammar.id), root), session.reporter)


def auto_text(session: Session, parses: Stored, options: Options) -> Iterable[str]:
    """The derivations in CCGbank's AUTO format."""
    if missing := session.value(
        "SELECT count(*) FROM _store.parse_status WHERE object_id = ? AND status <> 'parsed'",
        parses.id,
    ):
        session.reporter.note(f"Sentences left out for want of a derivation: {missing:,}.")
    return auto_lines(session, parses.id)


def categorial_conllu(session: Session, parses: Stored, options: Options) -> Iterable[str]:
    """The dependencies as CoNLL-U, with each word's category in MISC."""
    return conllu.write(parsed_sentences(session, parses, keep_tags=True))
