"""The page of a constraint dependency grammar."""

from collections import defaultdict
from collections.abc import Sequence
from statistics import mean
from typing import Any

from ....kb.cdg.extraction import ARVP_FIELDS, RELATIONS
from ....kb.pictures.canvas import Point
from ....kb.store.sql import SqlFile
from ..figures import curves
from ..lexicon import by_entry, grouped, read_lexicon, total
from ..page import (
    Cell,
    Filter,
    Listing,
    Page,
    Parts,
    Row,
    Section,
    Span,
    Table,
    first_rows,
    joined,
    some,
)
from ..subject import Subject

SQL = SqlFile(__file__)
Constraint = dict[str, Any]
_MOST_ROWS = 40
_SIDES = {"<": "after", ">": "before", "=": "none: a root, or an empty need"}
_ARV_HEADINGS = ("Word", "Label", "Modifiee", "Its place", "Frequency", "Example")
_ARVP_HEADINGS = ("Earlier word", "Later word", "Positions", "Frequency", "Example")


def page(subject: Subject) -> Page:
    """The constraints by label and in full, the lexicon, and the learning curves."""
    limit, lexicon = subject.options.limit, read_lexicon(subject)
    arvs = subject.rows("arvs", "ORDER BY frequency DESC, COLUMNS(*)")
    arvps = subject.rows("arvps", f"ORDER BY frequency DESC, COLUMNS(*) LIMIT {limit}")
    pairs = subject.session.value(
        "SELECT count(*) FROM arvps WHERE grammar = ?", subject.stored.name
    )
    unary = [
        Row(str(number), _arv_cells(row), _tags(row, "")) for number, row in enumerate(arvs[:limit])
    ]
    binary = [
        Row(str(number), _arvp_cells(row), _tags(row, "1") + _tags(row, "2"))
        for number, row in enumerate(arvps)
    ]
    label, category = Filter("Label", ["Labels"]), Filter("Category", ["Categories"])
    labels = _by_label(subject, arvs)
    sections = [
        labels,
        _learning(subject),
        Section(
            "Unary constraints",
            "Each abstract role value (ARV) is a link that one word may have to its modifiee.",
            listing=Listing(
                "arvs",
                "ARVs",
                _ARV_HEADINGS,
                unary,
                len(arvs),
                filters=[label, category, Filter("Role", ["Roles"])],
            ),
        ),
        Section(
            "Binary constraints",
            "Each pair (ARVP) is two links that may occur together. P1 and P2 are the positions of"
            " the two words, and M1 and M2 those of their modifiees.",
            listing=Listing(
                "arvps",
                "ARVPs",
                _ARVP_HEADINGS,
                binary,
                pairs,
                filters=[label, label._replace(label="And label"), category],
            ),
        ),
        by_entry(subject, lexicon),
    ]
    headlines: dict[str, Cell] = {
        "labels": len({row["label"] for row in arvs}),
        "unary constraints": len(arvs),
        "binary constraints": pairs,
        "lexical entries": len(lexicon),
        "training sentences": subject.metrics.get("sentences"),
    }
    return Page(subject.stored.name, "A constraint dependency grammar", headlines, sections)


def _by_label(subject: Subject, arvs: Sequence[Constraint]) -> Section:
    query = SQL("pairs_by_label", fields=", ".join(ARVP_FIELDS), most=_MOST_ROWS)
    pairs = grouped(subject.session.table(query, subject.stored.name).to_pylist(), "label")
    labels = grouped(arvs, "label")
    rows = []
    for label, own in list(labels.items())[: subject.options.limit]:
        roles = sorted({row["role"] for row in own})
        commonest = pairs.get(label, [])
        count = commonest[0]["pairs"] if commonest else 0
        binary = [_arvp_cells(row)[:-1] for row in commonest]
        unary = [[cell for place, cell in enumerate(_arv_cells(row)) if place != 1] for row in own]
        details = [
            first_rows(
                "Unary constraints", _ARV_HEADINGS[:1] + _ARV_HEADINGS[2:], unary, _MOST_ROWS
            ),
            Table("Binary constraints", _ARVP_HEADINGS[:-1], binary, count),
        ]
        linked = [row for row in own if row["px_mx"] != "="]
        ends = [
            some([*grouped(own, "category")], 4),
            some([*grouped(linked, "modifiee_category")], 4),
        ]
        cells = [label, ", ".join(roles), total(own), len(own), count, *ends]
        rows.append(Row(label, cells, [("Roles", role) for role in roles], details))
    headings = ("Label", "Role", "Frequency", "Unary", "Binary", "Words", "Modifiees")
    return Section(
        "Constraints by label",
        "Role G links a word to its governor, and N1 to N3 to what it needs, such as a subject.",
        listing=Listing(
            "labels", "labels", headings, rows, len(labels), filters=[Filter("Role", ["Roles"])]
        ),
    )


def _arv_cells(row: Constraint) -> list[Cell]:
    word, modifiee = _word(row, "", ""), _word(row, "modifiee_", "") * (row["px_mx"] != "=")
    side = _SIDES.get(row["px_mx"])
    return [word, [_label(row, "")], modifiee, side, row["frequency"], row["example"]]


def _arvp_cells(row: Constraint) -> list[Cell]:
    values = []
    for side in "12":
        modifiee = _word(row, "modifiee_", side) * (row[f"px{side}_mx{side}"] != "=")
        values.append(
            [*_word(row, "", side), " ", _label(row, side), *[" → "] * bool(modifiee), *modifiee]
        )
    positions = " ".join(
        f"{name[0]}{name[2]}{row[name]}{name[4]}{name[6]}".upper()
        for name in RELATIONS
        if row[name]
    )
    return [*values, [Span(positions, "code")], row["frequency"], row["example"]]


def _word(row: Constraint, prefix: str, side: str) -> Parts:
    category, features = row[f"{prefix}category{side}"], row[f"{prefix}features{side}"]
    spans = [Span(category, "slot syn")] if category else []
    return joined(
        spans + ([Span(features.replace("|", " "), "soft small")] if features else []), " "
    )


def _label(row: Constraint, side: str) -> Span:
    role, label = row[f"role{side}"], row[f"label{side}"]
    return Span(label if role == "G" else f"{role}\xa0{label}", link=f"labels/{label}")


def _tags(row: Constraint, side: str) -> list[tuple[str, str]]:
    groups = {"Labels": "label", "Categories": "category", "Roles": "role"}
    return [(group, row[column + side]) for group, column in groups.items() if row[column + side]]


def _learning(subject: Subject) -> Section:
    rows = subject.rows("learning_curves", "ORDER BY percent, sample")
    if not rows:
        return Section(
            "Learning curves", "None are stored. INDUCE cdg WITH curves = true makes them."
        )

    def series(column: str, scale: int = 1) -> list[Point]:
        samples = defaultdict(list)
        for row in rows:
            if row[column] is not None:
                samples[row["percent"]].append(row[column] * scale)
        return [(part, mean(values)) for part, values in samples.items()]

    x_title = "percent of the corpus learned from"
    licensed = {
        "all sentences": series("coverage", 100),
        "unseen ones": series("unseen_licensed", 100),
    }
    return Section(
        "Learning curves",
        "What random parts of the corpus teach. Each point is the mean of its samples.",
        figures=[
            curves("Sentences whose annotation is licensed", x_title, "percent", licensed),
            curves(
                "Constraints learned",
                x_title,
                "number",
                {"binary": series("arvps"), "unary": series("arvs")},
            ),
        ],
    )
