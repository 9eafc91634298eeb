"""The page of two grammars' diff, or of the words that set two corpora apart."""

import re
from collections import Counter
from collections.abc import Hashable
from contextlib import suppress

from ...kb.comparison import diff
from ...kb.corpus.stored import Corpus
from ...kb.errors import QueryError
from ...kb.patterns.parser import parse_pattern
from ...kb.patterns.statistics import keyness
from ...kb.patterns.stored import is_printed
from ...kb.registry import counts_as
from .figures import bars, percent
from .page import Cell, Filter, Listing, Page, Row, Section, Span, Table
from .patterns import SLOT_FILTERS, pattern_cell, slot_tags

_SIGNS = {"added": "+", "removed": "−", "changed": "±"}
_SIGNIFICANT = 3.84
"""G² at p = 0.05. Nearly every word's rate differs a little between two corpora."""


def diff_page(first: diff.Side, second: diff.Side, comparison: diff.Comparison, limit: int) -> Page:
    """What was added, removed and changed, going from the first to the second."""
    changes = diff.changes(comparison)
    summary = diff.summary(comparison, changes)
    shown = changes[:limit]
    has_patterns = counts_as(first.stored) in ("cxg", "constituents")
    numbers = [(*change.finding.frequencies, change.finding.keyness) for change in shown]
    columns = {
        place: heading
        for place, heading in enumerate((f"In {first.label}", f"In {second.label}", "Keyness"))
        if any(row[place] is not None for row in numbers)
    }
    several_kinds = len({change.kind for change in shown}) > 1
    rows = []
    for number, change in enumerate(shown):
        item: Cell = change.finding.label
        tags = [("Changes", change.change), ("Items", change.kind)]
        if has_patterns:
            # Catena-pairs are listed beside phrase rules, and are no patterns.
            with suppress(QueryError):
                if is_printed(change.finding.label):
                    pattern = parse_pattern(change.finding.label)
                    item, tags = pattern_cell(pattern, {}), tags + slot_tags((pattern,), {})
        mark = Span(f"{_SIGNS[change.change]} {change.change}", change.change)
        # Keyness has a column of its own here.
        detail = re.sub(r"; keyness \S+\d", "", change.finding.detail)
        figures = [numbers[number][place] for place in columns]
        rows.append(
            Row(str(number), [[mark], *[change.kind] * several_kinds, item, *figures, detail], tags)
        )
    headings = ["Change", *["Kind"] * several_kinds, "Item", *columns.values(), "Detail"]
    filters = [
        Filter("Change", ["Changes"]),
        Filter("Kind", ["Items"]),
        SLOT_FILTERS[0],
        SLOT_FILTERS[2],
    ]
    text = (
        f"Added means only in {second.label}, and removed only in {first.label}."
        " The most telling come first."
    )
    if 2 in columns:
        text += " Keyness is the log-likelihood ratio of the two rates, positive for a rise."
    sections = [Section("Changes", "There are no differences.")]
    if changes:
        legend = Table(
            "The domains named above",
            ("Domain", "Typical words"),
            [*comparison.legend(shown).items()],
        )
        listing = Listing(
            "changes", "changes", headings, rows, len(changes), "most telling", filters
        )
        sections = [Section("Changes", text, listing=listing), _by_kind(changes)]
        if legend.rows:
            sections.append(Section("Domains", tables=[legend]))
    headlines: dict[str, Cell] = {name: summary[name] for name in (*_SIGNS, "shared")}
    headlines[f"of {first.label} is shared"] = percent(summary["agreement_ab"])
    headlines[f"of {second.label} is shared"] = percent(summary["agreement_ba"])
    # The mark keeps the arrow pointing at the second name, whatever script they are in.
    return Page(
        f"\u200e{first.label}\u200e → \u200e{second.label}",
        f"What changes from one {first.stored.kind} to the other",
        headlines,
        sections,
    )


def compare_corpora(
    first: diff.Side, second: diff.Side, options: diff.DiffOptions
) -> diff.Comparison:
    """Words are the items, ranked by keyness as constructions are."""
    sides = [
        {
            word: diff.Item("word", word, frequency=frequency)
            for word, frequency in side.session.rows(
                f"SELECT word, sum(frequency) FROM {Corpus.of(side.stored).types}"
                " WHERE NOT is_punctuation GROUP BY word"
            )
        }
        for side in (first, second)
    ]
    sizes = [sum(item.frequency or 0 for item in side.values()) or 1 for side in sides]

    def frequencies(a: diff.Item | None, b: diff.Item | None) -> tuple[float, float]:
        return (a.frequency or 0) if a else 0, (b.frequency or 0) if b else 0

    pairs = (frequencies(sides[0].get(word), sides[1].get(word)) for word in sides[0] | sides[1])
    strengths = keyness(first.session, pairs, (sizes[0], sizes[1]))

    def judge(key: Hashable, a: diff.Item | None, b: diff.Item | None) -> diff.Finding | None:
        counts = frequencies(a, b)
        strength = strengths[counts]
        if a and b and abs(strength) < (options.min_keyness or _SIGNIFICANT):
            return None
        rates = " → ".join(f"{n * 1e6 / size:,.0f}" for n, size in zip(counts, sizes, strict=True))
        return diff.Finding(str(key), f"{rates} per million", (-abs(strength),), counts, strength)

    return diff.Comparison(sides[0], sides[1], judge)


def _by_kind(changes: list[diff.Change]) -> Section:
    counts = Counter((change.kind, change.change) for change in changes)
    kinds = [kind for kind, _ in Counter(change.kind for change in changes).most_common()]
    columns = {
        f"{sign} {name}": [counts[kind, name] for kind in kinds] for name, sign in _SIGNS.items()
    }
    return Section(
        "By kind",
        figures=[bars("Changes by kind of item", "kind", kinds, columns, ("lex", "sem", "phrase"))],
    )
