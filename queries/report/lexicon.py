"""A lexicon by entry and by category."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from .page import Cell, Filter, Listing, Row, Section, Span, first_rows, joined, some
from .subject import Subject

Entry = dict[str, Any]
_MOST_ROWS = 100
_SHOWN = 5


def read_lexicon(subject: Subject) -> list[Entry]:
    """The rows of the view `lexicon`, the commonest first."""
    order = "frequency DESC NULLS LAST, probability DESC, entry, category, features"
    return subject.rows("lexicon", f"ORDER BY {order}")


def grouped(rows: Iterable[Entry], column: str) -> dict[str, list[Entry]]:
    """Rows by their value in a column, the commonest value first."""
    groups = defaultdict(list)
    for row in rows:
        groups[row[column]].append(row)
    return dict(sorted(groups.items(), key=lambda group: -(total(group[1]) or 0)))


def total(rows: Iterable[Entry]) -> int | None:
    """Their frequencies added up; None for a lexicon that was written without any."""
    known = [row["frequency"] for row in rows if row["frequency"] is not None]
    return sum(known) if known else None


def by_entry(subject: Subject, lexicon: Sequence[Entry]) -> Section:
    """Each word or tag, with its categories."""
    entries = grouped(lexicon, "entry")
    rows = []
    for entry, own in list(entries.items())[: subject.options.limit]:
        table = [[_category(r), r["frequency"], r["probability"], r["example"]] for r in own]
        categories: Counter[str] = Counter()
        for row in own:
            categories[row["category"]] += row["probability"] or 0
        chips = [
            _category_link(category)._replace(note=f"{share:.0%}" if 0 < share < 0.995 else "")
            for category, share in categories.most_common(_SHOWN)
        ]
        more = [Span(f"and {len(categories) - _SHOWN} more", "soft")] * (len(categories) > _SHOWN)
        shown = joined([*chips, *more], " ")
        headings = ("Category", "Frequency", "Probability", "Example")
        details = [first_rows("Categories", headings, table, _MOST_ROWS)]
        tags = [("Categories", category) for category in categories]
        rows.append(Row(entry, [entry, total(own), len(categories), shown], tags, details))
    headings = ("Entry", "Frequency", "Categories", "The likeliest")
    filters = [Filter("Has category", ["Categories"])]
    listing = Listing("entries", "entries", headings, rows, len(entries), filters=filters)
    return Section("Lexicon by entry", listing=listing)


def by_category(
    subject: Subject, lexicon: Sequence[Entry], arguments: Mapping[int, Sequence[str]]
) -> Section:
    """Each category, with its entries. `arguments` are the slots by construction_id."""
    categories = grouped(lexicon, "category")
    rows = []
    for category, own in list(categories.items())[: subject.options.limit]:
        entries = [Span(row["entry"], link=f"entries/{row['entry']}") for row in own]
        table: list[list[Cell]] = [
            [[entry], row["frequency"], row["probability"], row["example"]]
            for entry, row in zip(entries, own, strict=True)
        ]
        headings = ("Entry", "Frequency", "Share of the entry", "Example")
        tags = [("Arguments", one) for one in arguments.get(own[0]["construction_id"], ())]
        tags += [("Results", own[0]["target"]), ("Number", str(own[0]["arity"]))]
        cells: list[Cell] = [
            [Span(category, "slot syn")],
            total(own),
            len(own),
            own[0]["arity"],
            some(entries, 8),
        ]
        rows.append(
            Row(category, cells, tags, [first_rows("Entries", headings, table, _MOST_ROWS)])
        )
    columns = ("Category", "Frequency", "Entries", "Arguments", "The commonest")
    filters = [
        Filter("Takes", ["Arguments"]),
        Filter("Gives", ["Results"]),
        Filter("Arguments", ["Number"]),
    ]
    listing = Listing("categories", "categories", columns, rows, len(categories), filters=filters)
    text = "X/Y takes a Y after it and gives an X; X\\Y takes the Y before it."
    return Section("Lexicon by category", text, listing=listing)


def _category(row: Entry) -> list[str | Span]:
    features = Span((row["features"] or "").replace("|", " "), "soft small")
    return joined([_category_link(row["category"]), *[features] * bool(features.text)], " ")


def _category_link(category: str) -> Span:
    return Span(category, "slot syn", f"categories/{category}")
