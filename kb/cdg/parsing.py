"""PARSE with a constraint dependency grammar."""

from collections.abc import Iterator
from functools import partial

from ..corpus.arcs.drawing import arcs_picture, draw_tree
from ..corpus.arcs.model import Analysis, Arc
from ..corpus.arcs.stored import as_sentences, store_analyses
from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus
from ..corpus.tagger.typed import typed_sentence
from ..pictures.canvas import Picture
from ..result import Result, rows_result
from ..store.catalog import Stored
from ..store.lifecycle import Draft
from ..store.session import Session
from .options import ParseOptions


def parse_sentence(session: Session, grammar: Stored, text: str, options: ParseOptions) -> Result:
    """The best parses of a typed sentence, with notes on whatever stood in the way."""
    from .applying import Reader

    sentence = typed_sentence(session, grammar, text, None, None)
    analysis = Reader(session, grammar, options, options.best).parse_typed(
        sentence, options.entries
    )
    for note in _notes(analysis):
        session.reporter.note(note)
    rows = [
        (rank, *arc, parse.score, analysis.count, analysis.capped, analysis.method)
        for rank, parse in enumerate(analysis.parses, 1)
        for arc in parse.arcs
    ]
    result = rows_result(f"rank {' '.join(Arc._fields)} score parse_count capped method", rows)
    result.hidden = ("parse_count", "capped", "method")
    result.pictures = partial(_pictures, analysis)
    if options.output == "conllu":
        result.sentences = as_sentences(Sentence(sentence.forms, text=sentence.text), analysis)
    elif options.output == "tree":
        drawings = (f"{title}\n{draw_tree(arcs)}" for title, arcs in _titled(analysis))
        result.drawing = "\n\n".join(drawings) or "No parse."
    return result


def parse_corpus(
    session: Session, grammar: Stored, corpus: Corpus, draft: Draft, options: ParseOptions
) -> None:
    """Store every sentence's best parses in `arcs`, and how it fared in `parse_status`."""
    from .applying import Reader

    reader = Reader(session, grammar, options, options.best)
    entries = draft.options["entries"] = options.entries or reader.default_entries(corpus)
    draft.metrics = reader.report(
        store_analyses(session, draft, reader.parse_corpus(corpus, entries))
    )


def _notes(analysis: Analysis) -> Iterator[str]:
    if analysis.explanation:
        yield f"No parse under the grammar's own constraints. {analysis.explanation}"
    if analysis.limit and analysis.parses:
        yield f"{analysis.limit} was reached, so there may be more parses, and better ones."


def _pictures(analysis: Analysis) -> list[Picture]:
    return [arcs_picture(title, arcs) for title, arcs in _titled(analysis)]


def _titled(analysis: Analysis) -> Iterator[tuple[str, list[Arc]]]:
    for rank, parse in enumerate(analysis.parses, 1):
        if analysis.status == "parsed":
            at_least = "at least " if analysis.capped or analysis.limit else ""
            title = f"Parse {rank} of {at_least}{analysis.count}"
        else:
            title = f"Parse {rank} by back-off to {analysis.method}"
        yield f"{title}, score {parse.score:g}", parse.arcs
