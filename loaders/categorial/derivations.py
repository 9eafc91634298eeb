"""Categorial derivations in CCGbank's AUTO format, and their dependencies as CoNLL-U."""

from collections.abc import Iterable

from ...kb.categorial.stored_parses import auto_lines
from ...kb.corpus.arcs.stored import parsed_sentences
from ...kb.options import Options
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ..corpora import conllu
from ..formats import Format, Writer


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


FORMAT = Format(
    name="auto",
    writers=(
        Writer(("auto",), "parses", ("ccg", "cll"), auto_text),
        Writer(("auto",), "grammar", ("cll",), auto_text),
        Writer(("conllu",), "parses", ("ccg", "cll"), categorial_conllu),
    ),
)
