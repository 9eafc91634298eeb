"""What PARSE gives with any categorial grammar: a sentence's rows, and a corpus's totals."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..corpus.arcs.drawing import arcs_picture, draw_tree
from ..corpus.arcs.model import Analysis, Arc
from ..corpus.arcs.stored import as_sentences, store_analyses
from ..corpus.sentence import Sentence
from ..corpus.stored import Corpus, read_sentences, sentence_count, sentence_pages
from ..pictures.canvas import Picture
from ..result import Result, rows_result
from ..store.lifecycle import Draft
from ..store.session import Row, Session
from .derivation import Derivation
from .notation import derivation_picture, draw_derivation
from .stored_parses import store_derivations

OUTPUTS = ("derivation", "tree", "rows", "conllu", "auto")


class Shown(NamedTuple):
    """One parse as people see it. A fallback has arcs but no derivation."""

    title: str
    derivation: Derivation | None
    headings: Sequence[Sequence[str]]
    """The words that the derivation spans, and perhaps their tags."""
    arcs: Sequence[Arc]


def sentence_result(
    sentence: Sentence,
    tags: Sequence[str | None],
    analysis: Analysis,
    trees: Sequence[str],
    shown: Sequence[Shown],
    output: str,
) -> Result:
    """A row for each token of each parse, shown as `output` asks. `trees` are in AUTO."""
    rows = [
        (rank, arc.position, arc.form, tags[arc.position - 1], arc.category, arc.label, arc.head,
         parse.score, analysis.method, trees[rank - 1] if trees else None)
        for rank, parse in enumerate(analysis.parses, 1)
        for arc in parse.arcs
    ]  # fmt: skip
    result = rows_result("rank position form tag category label head score method derivation", rows)
    result.hidden = ("derivation",)
    result.pictures = partial(_pictures, shown)
    if output == "conllu":
        result.sentences = as_sentences(sentence, analysis, keep_tags=True)
    elif output == "auto":
        result.drawing = "\n".join(trees) or "No parse."
    elif output != "rows":
        result.drawing = "\n\n".join(_drawings(shown, output)) or "No parse."
    return result


def _drawings(shown: Sequence[Shown], output: str) -> Iterator[str]:
    for title, derivation, headings, arcs in shown:
        yield title
        if derivation and output == "derivation":
            yield draw_derivation(derivation, *headings)
        yield draw_tree([arc._replace(label=None) for arc in arcs])


def _pictures(shown: Sequence[Shown]) -> list[Picture]:
    pictures = []
    for title, derivation, headings, arcs in shown:
        if derivation:
            pictures.append(derivation_picture(title, derivation, *headings))
        unlabelled = [arc._replace(label=None) for arc in arcs]
        pictures.append(arcs_picture("Its dependencies" if derivation else title, unlabelled))
    return pictures


def store_parsed_corpus(
    session: Session,
    draft: Draft,
    corpus: Corpus,
    parse: Callable[[list[Sentence]], tuple[Mapping[int, Analysis], Sequence[Row]]],
) -> None:
    """Store what `parse` gives for each page: analyses by sentence_id, and derivations."""

    def analyses() -> Iterator[tuple[int, Analysis]]:
        for page in sentence_pages(session, corpus):
            found, derivations = parse(
                list(read_sentences(session, replace(corpus, condition=page)))
            )
            store_derivations(session, draft.id, derivations)
            yield from found.items()
            advance(len(found))

    with session.reporter.task("Storing parses", sentence_count(session, corpus)) as advance:
        totals = store_analyses(session, draft, analyses())
    totals.note_limits(session.reporter)
    draft.metrics = totals.metrics()
