"""What PARSE gives with any categorial grammar: a sentence's rows, and a corpus's totals."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import partial
from typing import NamedTuple

from ..arcs.drawing import draw_tree
from ..arcs.model import Analysis, Arc
from ..arcs.picture import arcs_picture
from ..arcs.stored import store_analyses, with_arcs
from ..corpus.sentence import Sentence
from ..lifecycle import Draft
from ..pictures.canvas import Picture
from ..result import Result, rows_result
from ..session import Row, Session
from .derivation import Derivation
from .notation import draw_derivation
from .picture import derivation_picture
from .stored_derivations import store_derivations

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
        status = analysis.status + (f", tree from {analysis.method}" if analysis.method else "")
        result.sentences = [
            with_arcs(sentence, arcs, rank, status, keep_tags=True)
            for rank, arcs in enumerate([parse.arcs for parse in analysis.parses] or [[]], 1)
        ]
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


def store_parsed_pages(
    session: Session, draft: Draft, pages: Iterable[tuple[Mapping[int, Analysis], Sequence[Row]]]
) -> None:
    """Store each page's analyses, by sentence_id, and derivations; and record the totals."""
    statuses: Counter[str] = Counter()
    with_tree = 0
    for analyses, derivations in pages:
        store_analyses(session, draft.id, analyses.items())
        store_derivations(session, draft.id, derivations)
        statuses.update(analysis.status for analysis in analyses.values())
        with_tree += sum(bool(analysis.parses) for analysis in analyses.values())
    counts = {"parsed": statuses["parsed"], "limited": statuses["limit"], "with_tree": with_tree}
    total = statuses.total()
    draft.metrics = {"sentences": total}
    draft.metrics |= {name: count / total if total else None for name, count in counts.items()}
    draft.size = session.value("SELECT count(*) FROM _store.arcs WHERE object_id = ?", draft.id)
