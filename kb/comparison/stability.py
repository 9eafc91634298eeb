"""How far grammars induced from disjoint parts of a corpus agree (Dunn 2017, Tables 5 and 12)."""

from collections.abc import Hashable, Mapping, Sequence
from dataclasses import dataclass
from itertools import permutations
from typing import NamedTuple

from ..corpus.stored import Corpus
from ..errors import QueryError
from ..options import Options, option
from ..patterns.statistics import share
from ..store.session import Session

WeightedItems = Mapping[str, Mapping[Hashable, float]]


@dataclass(frozen=True)
class SplitOptions(Options):
    """The options of STABILITY, besides those of the induction."""

    parts: int = option(2, "the number of disjoint parts", minimum=2, maximum=20)
    split: str = option(
        "sentences",
        "deal out sentences or whole documents in turn, or cut the corpus into blocks",
        choices=("sentences", "documents", "blocks"),
    )


class Agreement(NamedTuple):
    """How much of one part's grammar is in another's."""

    kind: str
    part_a: int
    part_b: int
    size: int
    shared: int
    agreement: float | None
    weighted_agreement: float | None


def split_corpus(session: Session, corpus: Corpus, options: SplitOptions) -> list[Corpus]:
    """The parts, which last as long as the session."""
    part = {
        "sentences": f"(sentence_id - 1) % {options.parts}",
        "documents": f"(dense_rank() OVER (ORDER BY opening) - 1) % {options.parts}",
        "blocks": f"ntile({options.parts}) OVER (ORDER BY sentence_id) - 1",
    }[options.split]
    session.step(
        "parts",
        f"SELECT sentence_id, {part} + 1 AS part FROM (SELECT sentence_id,"
        f" min(sentence_id) OVER (PARTITION BY document) AS opening FROM {corpus.sentences})",
    )
    if session.value("SELECT count(DISTINCT part) FROM parts") < options.parts:
        units = "documents" if options.split == "documents" else "sentences"
        raise QueryError(f"{corpus.name} has fewer than {options.parts} {units}. Lower parts.")
    return [
        Corpus(
            corpus.id,
            f"part {number} of {corpus.name}",
            condition=f"sentence_id IN (SELECT sentence_id FROM parts WHERE part = {number})",
        )
        for number in range(1, options.parts + 1)
    ]


def agreements(parts: Sequence[WeightedItems]) -> list[Agreement]:
    """A(a, b) = items of a that are in b / items of a, for each kind and ordered pair."""
    rows = []
    for kind in dict.fromkeys(kind for part in parts for kind in part):
        for a, b in permutations(range(len(parts)), 2):
            first, second = parts[a].get(kind, {}), parts[b].get(kind, {})
            shared = [weight for key, weight in first.items() if key in second]
            total = sum(first.values())
            rows.append(
                Agreement(
                    kind, a + 1, b + 1, len(first), len(shared),
                    share(len(shared), len(first)),
                    share(sum(shared), total),
                )
            )  # fmt: skip
    return rows


def draw_matrices(rows: Sequence[Agreement], parts: int) -> str:
    """A matrix for each kind of item."""

    def cell(row: Agreement | None) -> str:
        if row is None or row.agreement is None:
            return "–"
        weighted = "" if row.weighted_agreement is None else f" ({row.weighted_agreement:.1%})"
        return f"{row.agreement:.1%}{weighted}"

    numbers = range(1, parts + 1)
    lines = ["The share of each row's items that the column has too (and weighted by use)."]
    for kind in dict.fromkeys(row.kind for row in rows):
        cells = {(row.part_a, row.part_b): row for row in rows if row.kind == kind}
        lines += ["", f"{kind:<14}{'size':>8}" + "".join(f"{f'part {b}':>18}" for b in numbers)]
        for a in numbers:
            size = cells[a, a % parts + 1].size
            shares = "".join(f"{cell(cells.get((a, b))):>18}" for b in numbers)
            lines.append(f"{f'part {a}':<14}{size:>8}{shares}")
    return "\n".join(lines)
