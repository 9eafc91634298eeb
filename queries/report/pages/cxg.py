"""The page of a construction grammar."""

import re
from collections import Counter, defaultdict
from collections.abc import Mapping
from typing import Any

from ....kb.corpus.stored import Corpus
from ....kb.patterns.examples import Example, find_examples
from ....kb.patterns.model import KINDS, slots_of
from ....kb.patterns.printing import pieces
from ....kb.patterns.stored import Variants, is_printed, stored_patterns
from ....kb.patterns.units import CLASS_PREFIX, UnitScheme
from ....kb.pictures.charts import scatter_chart
from ....kb.store.catalog import require, used_by
from ...language.statements import quote_name
from ..figures import bars, percent
from ..page import (
    Cell,
    Figure,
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
    line,
)
from ..patterns import (
    KIND_NAMES,
    SLOT_FILTERS,
    SLOT_KEY,
    asked_slots,
    domain_of,
    example_cell,
    pattern_cell,
    recorded_examples,
    slot_span,
    slot_tags,
)
from ..subject import Subject
from .domains import Members, domains_section, read_members, typical

_MOST_LINKS = 25
_LINK_HEADINGS = {
    "instance of": ("More schematic", "Less schematic"),
    "part of": ("Part of", "Its parts"),
}
_MOST_POINTS = 20_000
_BORROWED_COLOURS = {"lemma": "lex", "feature": "syn"}
_COLUMNS = {
    "frequency": "Frequency", "length": "Slots", "mean_lr": "ΔP LR", "mean_rl": "ΔP RL",
    "saving": "Bits saved", "dispersion": "Dispersion", "association": "Association",
}  # fmt: skip


def page(subject: Subject) -> Page:
    """The constructions, their charts, and the domains that they use."""
    session, grammar = subject.session, subject.stored
    used = used_by(session, grammar.id)
    patterns = stored_patterns(session, grammar.id)
    dictionaries = {
        "sem": read_members(subject, used.get("domains")),
        "syn": read_members(subject, used.get("classes"), CLASS_PREFIX),
    }
    is_constructicon = grammar.formalism == "constructicon"
    order = "frequency DESC NULLS LAST, " * (not is_constructicon)
    rows = subject.rows("constructions", f"ORDER BY {order}construction_id")
    measured = subject.rows("associations", "AND selected AND mean_lr IS NOT NULL")
    measures = {row["pattern"]: row for row in measured}
    rows = [measures.get(row["pattern"], {}) | row for row in rows]
    shown = {row["construction_id"]: row for row in rows[: subject.options.limit]}
    present = {slot.kind for own in patterns.values() for slot in asked_slots(own)}
    kinds = [kind for kind in KINDS if kind in present]
    charts = [_lengths(patterns, kinds), *_association(subject, rows)] if rows else []
    metrics = subject.metrics
    page = Page(
        grammar.name,
        ("A constructicon" if is_constructicon else "A construction grammar")
        + (f" of {used['corpus'].name}" if "corpus" in used else ""),
        {
            "constructions": grammar.size,
            "candidates": metrics.get("candidates"),
            "words of text": metrics.get("tokens"),
            "of words in a construction": percent(metrics.get("true_coverage")),
            "of bits saved": percent(metrics.get("compression")),
        },
    )
    listing, notes = _listing(subject, shown, patterns, dictionaries)
    key = [span for span in SLOT_KEY if span.style.split()[1] in kinds]
    text = "Open one for its examples, and for the constructions above and below it."
    if is_constructicon:
        listing.kept = "first"
        text = (
            "Those worth reading first are at the top. Open one for its examples and typical"
            " fillers, and follow its links to its schemas, its instances and its parts."
        )
    elif not measures:
        text = "Open one for its examples."
    if any(row["saving"] is not None for row in rows):
        text += " Bits saved are net of its own cost, so negative where others do its work."
    page.sections.append(Section("Constructions", text, notes, key, listing=listing))
    text = (
        "ΔP measures how well one slot predicts its neighbour, from −1 to 1: LR predicts the left"
        " one from the right, and RL the reverse. A construction has the mean of its links."
        if measures
        else "Association is a G²: how surely a construction's slots depend on each other, or for a"
        " schema, how strongly lemmas prefer it. Dispersion is 1 if it is spread evenly."
        if is_constructicon
        else "A grammar that was not induced here has no association measures."
    )
    page.sections.append(Section("Length and association", text, figures=charts))
    for kind, members in dictionaries.items():
        users = defaultdict(list)
        for number in shown:
            for value in dict.fromkeys(
                s.value for s in asked_slots(patterns[number]) if s.kind == kind
            ):
                users[str(value)].append(_link(number))
        if members:
            page.sections.append(domains_section(subject, members, kind, users))
    return page


def _listing(
    subject: Subject,
    shown: Mapping[int, dict[str, Any]],
    patterns: Mapping[int, Variants],
    dictionaries: Mapping[str, Members],
) -> tuple[Listing, list[str]]:
    corpus, examples = _examples(subject, {number: patterns[number] for number in shown})
    linked = _neighbours(subject, shown)
    columns = [name for name in _COLUMNS if any(r.get(name) is not None for r in shown.values())]
    texts = [name for name in ("gloss", "type") if any(row[name] for row in shown.values())]
    rows = []
    for number, row in shown.items():
        pattern = patterns[number]
        phrases = row["examples"].split(" | ") if row["examples"] else []
        found = examples.get(number) or recorded_examples(pattern[0], phrases)
        phrases = phrases or list(dict.fromkeys(" ".join(example.fillers) for example in found))
        members: list[list[Cell]] = [
            [[slot_span(slot, dictionaries)._replace(note="")], typical(domain.words)]
            for slot in asked_slots(pattern)
            if (domain := domain_of(slot, dictionaries))
        ]
        title = _spelled(row["spelling"]) if row["spelling"] else row["name"]
        is_named = bool(row["spelling"]) or not is_printed(row["name"])
        written: list[list[Cell]] = [[pattern_cell(one, dictionaries)] for one in pattern]
        details = [
            Table("Patterns", (), written * is_named),
            Table(
                "Examples",
                (),
                [[example_cell(pattern, one)] for one in found[: subject.options.examples]],
            ),
            Table("Members", (), members),
            Table(
                "Typical fillers",
                (),
                [[slot] for slot in (row["fillers"] or "").split("; ") if slot],
            ),
            *(
                first_rows(
                    heading, ("Construction", "Frequency"), linked[heading, number], _MOST_LINKS
                )
                for pair in _LINK_HEADINGS.values()
                for heading in pair
            ),
            line("All its examples", _query(subject, row, pattern, corpus)),
        ]
        cells = [
            title if is_named else written[0][0],
            *(row[name] or "" for name in texts),
            *map(row.get, columns),
            joined(phrases, " · "),
        ]
        tags = slot_tags(pattern, dictionaries) + [("Types", row["type"])] * bool(row["type"])
        rows.append(Row(str(number), cells, tags, details, row["name"] if row["spelling"] else ""))
    headings = [
        "Construction",
        *map(str.capitalize, texts),
        *(_COLUMNS[name] for name in columns),
        "Typical phrases",
    ]
    listing = Listing(
        "constructions",
        "constructions",
        headings,
        rows,
        len(patterns),
        filters=(Filter("Type", ("Types",)), *SLOT_FILTERS),
    )
    notes = ["This grammar has no corpus. Once it is loaded, --set corpus=NAME gives examples."]
    return listing, [] if corpus else notes


def _examples(
    subject: Subject, patterns: Mapping[int, Variants]
) -> tuple[str | None, dict[int, list[Example]]]:
    session, name = subject.session, subject.options.corpus
    stored = (
        require(session, name, "corpus")
        if name
        else used_by(session, subject.stored.id).get("corpus")
    )
    if stored is None:
        return None, {}
    scheme = UnitScheme.of_grammar(session, subject.stored)
    return stored.name, find_examples(
        session, Corpus.of(stored), scheme, patterns, subject.options.examples
    )


def _neighbours(
    subject: Subject, shown: Mapping[int, dict[str, Any]]
) -> dict[tuple[str, int], list[list[Cell]]]:
    """Under each heading, the constructions that each is directly linked to, in their order."""
    linked: dict[tuple[str, int], list[list[Cell]]] = defaultdict(list)
    for row in subject.rows("links", "AND direct ORDER BY target_id, construction_id"):
        own, other = (row["construction_id"], row["name"]), (row["target_id"], row["target"])
        ends = ((own[0], *other), (other[0], *own))
        for heading, (source, target, name) in zip(_LINK_HEADINGS[row["link"]], ends, strict=True):
            listed = shown.get(target)
            linked[heading, source].append(
                [[_link(target)], listed["frequency"]] if listed else [name, None]
            )
    return linked


def _spelled(spelling: str) -> Parts:
    """With the words between asterisks in the style of words."""
    parts = enumerate(re.split(r"(?<!\S)\*(.+?)\*(?!\S)", spelling))
    return [Span(text, "slot lex") if at % 2 else text for at, text in parts if text]


def _query(subject: Subject, row: dict[str, Any], patterns: Variants, corpus: str | None) -> Parts:
    """In pieces, or two right-to-left words would change places."""
    asked = [p.text for p in pieces(patterns[0])] if is_printed(row["name"]) else [row["name"]]
    rest = f" IN {quote_name(corpus or 'CORPUS')} USING {quote_name(subject.stored.name)}"
    return [Span(text, "code") for text in ("FIND examples OF ", *asked, rest)]


def _link(number: int) -> Span:
    return Span("", link=f"constructions/{number}")


def _lengths(patterns: Mapping[int, Variants], kinds: list[str]) -> Figure:
    counts = Counter(
        (len(slots_of(own[0])), kind)
        for own in patterns.values()
        for kind in {"all", *(slot.kind for slot in asked_slots(own))}
    )
    lengths = sorted({length for length, _ in counts})
    names = {"all": "all"} | {kind: f"with a {KIND_NAMES[kind]}" for kind in kinds}
    columns = {name: [counts[length, kind] for length in lengths] for kind, name in names.items()}
    caption = "Constructions by length and kind of slot"
    colours = [_BORROWED_COLOURS.get(kind, kind) for kind in kinds]
    return bars(caption, "slots", list(map(str, lengths)), columns, ["soft", *colours])


def _association(subject: Subject, rows: list[dict[str, Any]]) -> list[Figure]:
    chosen = [(row["mean_lr"], row["mean_rl"]) for row in rows if "mean_lr" in row]
    if not chosen:
        return []
    others = subject.session.rows(
        "SELECT mean_lr, mean_rl, count(*) OVER () FROM associations"
        f" WHERE grammar = ? AND NOT selected ORDER BY hash(pattern) LIMIT {_MOST_POINTS}",
        subject.stored.name,
    )
    sampled = others and others[0][2] > len(others)
    rest = (
        "a sample of other candidates" if sampled else "other candidates",
        [row[:2] for row in others],
    )
    caption = "Association in the two directions"
    return [Figure(scatter_chart(caption, "ΔP LR", "ΔP RL", rest, ("constructions", chosen)))]
