"""The constraints of all expansions of sentences with calls, without listing the expansions.

Pairs are first taken from each sentence and phrase as it stands, with calls as words. Each
distinct pair of shapes is then joined with what its two shapes can become. Frequencies are
expected counts: every sentence counts once, and shares itself among its expansions.
"""

from collections.abc import Sequence
from typing import Any

import pyarrow as pa

from ...corpus.words import fold_word
from ...errors import QueryError
from ...store.session import Session
from ...store.sql import SqlFile
from ..extraction import PLACES, RELATIONS, Observations, relation
from ..licensing import sample_order
from ..options import CdgOptions
from .fillings import Entry, Fillings, Shape, shapes_of
from .inventory import Inventory, Template

_SQL = SqlFile(__file__)
_POINTS = {"px1": "a.px", "mx1": "a.mx", "px2": "b.px", "mx2": "b.mx"}
MANY_PAIRS = 3_000_000
MOST_PAIRS = 100_000_000
"""For full_mod, which keeps about a third of the pairs as ARVPs, and needs gigabytes for these."""


class Expansion:
    """The expansions of the sentences among `templates`, held as temporary tables."""

    def __init__(
        self, session: Session, templates: Sequence[Template], inventory: Inventory
    ) -> None:
        self._session = session
        self._templates = templates
        shapes: dict[Shape, int] = {}
        values = [
            (number, t.weight, position, modifiee, shapes.setdefault(shape, len(shapes)))
            for number, t in enumerate(templates)
            for position, modifiee, shape in shapes_of(t.words)
        ]
        _keep(session, "template_values", "template weight position modifiee shape", values)
        _keep_fillings(session, shapes, Fillings(inventory))
        words = [
            (
                fold_word(word.form),
                word.category,
                word.features,
                template.weight,
                template.sentence_id,
            )
            for template in templates
            for word in template.words
            if not word.call
        ]
        _keep(session, "template_words", "entry category features weight sentence_id", words)

    def observe(self, method: str) -> Observations:
        """Every constraint with its expected count, credited to a short sentence."""
        credits = [
            (0, number, len(template.words), template.sentence_id)
            for number, template in enumerate(self._templates)
        ]
        seen = self._observations("examples_of", credits)
        self._check_size(method)
        return seen

    def first_taught(self, options: CdgOptions) -> Observations:
        """For learning curves: each constraint with the first sentence to teach it, by sample."""
        credits = []
        groups = {template.users for template in self._templates}
        sentence_ids = sorted(set().union(*groups))
        for sample in range(1, options.samples + 1):
            order = sample_order(sentence_ids, options.seed, sample)
            turns = {sentence_id: turn for turn, sentence_id in enumerate(order)}
            first = {users: min(map(turns.__getitem__, users)) for users in groups}
            credits += [
                (sample, number, first[template.users], order[first[template.users]])
                for number, template in enumerate(self._templates)
            ]
        return self._observations("teachers_of", credits)

    def _check_size(self, method: str) -> None:
        """Pairs grow with the square of a subgrammar's variety."""
        pairs = self._session.value(_SQL("pair_count", shape_pairs="examples_of_shape_pairs"))
        cause = f"The subgrammars are broad: they expand to about {pairs:,} pairs of role values"
        if method == "full_mod" and pairs > MOST_PAIRS:
            raise QueryError(
                f"{cause}, and full_mod takes at most {MOST_PAIRS:,}. Narrow the subgrammars, or"
                " use method = feature_mod, roles = governor or ignore_features."
            )
        if pairs > MANY_PAIRS:
            self._session.reporter.note(
                f"{cause}, so the grammar will be slow to extract, large and ambiguous."
            )

    def _observations(self, prefix: str, credits: list[tuple[int, int, int, int]]) -> Observations:
        credited, shape_pairs = f"{prefix}_templates", f"{prefix}_shape_pairs"
        _keep(self._session, credited, "draw template turn sentence_id", credits)
        between_places, between_points, agreements = [], [], []
        for name in RELATIONS:
            first, second = name.split("_")
            between_places.append(f"{relation(PLACES[first], PLACES[second])} AS {name}")
            left, right = _POINTS[first], _POINTS[second]
            if left[0] == right[0]:
                between_points.append(f"{left[0]}.px_mx AS {name}")
            else:
                # Two points in one place must agree on its head, and are ordered by their sides.
                within = relation(f"{left}_side", f"{right}_side")
                between_points.append(f"if(s.{name} = '=', {within}, s.{name}) AS {name}")
                agreements.append(f"(s.{name} <> '=' OR {left}_head = {right}_head)")
        self._session.step(
            shape_pairs, _SQL("shape_pairs", credits=credited, relations=", ".join(between_places))
        )
        pairs = _SQL(
            "pairs",
            shape_pairs=shape_pairs,
            relations=", ".join(between_points),
            agree=" AND ".join(agreements),
        )
        arvs = _SQL("arvs", credits=credited)
        return Observations(f"({arvs})", f"({pairs})", f"({_SQL('words')})")


def _keep_fillings(session: Session, shapes: dict[Shape, int], fillings: Fillings) -> None:
    entries: dict[Entry, int] = {}
    rows = []
    for shape, number in shapes.items():
        for (filled, px_head, mx_head, px_side, mx_side), weight in fillings.of(shape).items():
            rows.append(
                (
                    number, shape.role is None, weight, *filled.entry, filled.role, filled.label,
                    "<=>"[filled.px_mx + 1], *filled.modifiee_entry,
                    entries.setdefault(px_head, len(entries)), px_side,
                    fillings.heads(shape.entry)[px_head],
                    entries.setdefault(mx_head, len(entries)), mx_side,
                    fillings.heads(shape.modifiee_entry)[mx_head],
                )
            )  # fmt: skip
    names = (
        "shape is_inside weight category features role label px_mx modifiee_category"
        " modifiee_features px_head px_side px_share mx_head mx_side mx_share"
    )
    _keep(session, "fillings", names, rows)


def _keep(session: Session, table: str, names: str, rows: Sequence[tuple[Any, ...]]) -> None:
    session.keep(table, pa.table(list(map(list, zip(*rows, strict=True))), names.split()))
