"""DIFF of two construction grammars, ranked by keyness."""

from collections.abc import Callable, Container, Hashable
from dataclasses import dataclass, field
from functools import cache

from ..comparison.diff import Change, Comparison, DiffOptions, Finding, Item, Side
from ..domains.alignment import Pair, align, read_entries
from ..patterns.legend import pattern_legend
from ..patterns.model import Named, Regex, Slot, SlotRow, is_row, rewritten, slots_of
from ..patterns.printing import canonical, show_pattern, show_slot
from ..patterns.statistics import Counts, keyness
from ..patterns.stored import Construction, Variants, stored_constructions
from ..patterns.units import CLASS_PREFIX, UnitScheme
from ..store.catalog import metrics_of, options_of
from ..store.session import Session

# The overlap at which two domains count as the same for the purpose of ranking.
_CLOSE_OVERLAP = 0.9


@dataclass
class _Grammar:
    """One side, with its slots translated to keys that the other side shares."""

    side: Side
    scheme: UnitScheme
    to_key: dict[Slot, Slot] = field(default_factory=dict)
    """The key of each aligned domain and class."""
    private_kinds: set[str] = field(default_factory=set)
    """The kinds whose values mean nothing to the other side unless they are aligned."""
    counts: dict[Hashable, int] = field(default_factory=dict)
    """Its candidates' frequencies, for the keys that only the other side selected."""

    def __post_init__(self) -> None:
        session, stored = self.side.session, self.side.stored
        self.options = options_of(session, stored.id)
        self.tokens = metrics_of(session, stored.id).get("tokens")
        self.constructions = stored_constructions(session, stored.id)
        self.written: dict[Hashable, tuple[Construction, SlotRow]] = {}
        """By key, the construction and what it matches."""

    def items(self, shared_names: Container[str | None]) -> dict[Hashable, Item]:
        """A name that both grammars use is the key of its construction. Otherwise the slots are."""
        key_of = cache(self._key)
        items: dict[Hashable, Item] = {}
        for construction in self.constructions.values():
            meaning = self._meaning(construction.patterns, key_of)
            key = meaning
            if construction.name in shared_names or meaning in items:
                key = (Slot("named", construction.label),)
            self.written[key] = construction, meaning
            items[key] = Item("construction", construction.label, "", construction.frequency)
        return items

    def _meaning(self, patterns: Variants, key_of: Callable[[Slot], Slot]) -> SlotRow:
        """Whatever the order of alternatives and free dependents, and the names of slots."""
        if len(patterns) == 1 and is_row(patterns[0]):
            return tuple(map(key_of, patterns[0]))
        aligned = set()

        def keyed(test: Slot | Regex, may_be_several: bool) -> Slot | Regex:
            if isinstance(test, Regex) or (key := key_of(test)) == test:
                return test
            aligned.add(key)
            return Slot("sem", f"{key.kind} {key.value}")

        texts = sorted(show_pattern(canonical(rewritten(p, keyed))) for p in patterns)
        return (Slot("patterns", " ".join(texts)), *sorted(aligned))

    def _key(self, slot: Slot) -> Slot:
        if slot.kind not in self.private_kinds:
            return slot
        return self.to_key.get(slot) or Slot(f"only in {id(self)}", f"{slot.kind} {slot.value}")

    def count_missing(self, missing: dict[Hashable, Item]) -> None:
        """Look the other side's constructions up among this side's candidates."""
        own = {key: slot for slot, key in self.to_key.items()}
        spelled = {
            show_pattern(tuple(own.get(slot) or slot for slot in key)) if own else item.label: key
            for key, item in missing.items()
            if isinstance(key, tuple) and self.could_count(key)
        }
        if spelled:
            rows = self.side.session.rows(
                "SELECT pattern, frequency FROM _store.candidates WHERE object_id = ?",
                self.side.stored.id,
            )
            self.counts = {spelled[pattern]: n for pattern, n in rows if pattern in spelled}

    def could_count(self, key: SlotRow) -> bool:
        """Whether this side's induction would have counted such a pattern."""
        if "max_slots" not in self.options:
            return False
        kinds = self.options.get("slots", "") + " phrase" * bool(self.scheme.constituents_id)
        return 2 <= len(key) <= int(self.options.get("max_slots", 0)) and all(
            slot.kind.removeprefix("aligned ") in kinds for slot in key
        )

    def estimate(self, key: SlotRow, other: float | None, other_tokens: float) -> float | None:
        """For a pattern known only to be under min_freq, the count that differs least."""
        if other is None or not self.could_count(key):
            return None
        return min(int(self.options["min_freq"]) - 1, other * (self.tokens or 0) / other_tokens)

    def shown(self, count: float | None) -> str:
        """A frequency, with its rate."""
        if count is None:
            return f"under {self.options['min_freq']}"
        return f"{count:.0f} ({count * 1e6 / (self.tokens or 1):,.0f} per million)"


def compare_grammars(first: Side, second: Side, options: DiffOptions) -> Comparison:
    """Constructions are the same if their slots are, with domains aligned by their members."""
    a, b = (_Grammar(s, UnitScheme.of_grammar(s.session, s.stored)) for s in (first, second))
    if a.scheme.tags and b.scheme.tags and a.scheme.tags != b.scheme.tags:
        first.session.reporter.note(
            f"{first.label} has {a.scheme.tags} tags and {second.label} has {b.scheme.tags}, so"
            " their syn slots seldom agree."
        )
    aligned = _align(a, b, "sem", "domains_id", options) | _align(
        a, b, "syn", "classes_id", options
    )
    names = [{c.name for c in grammar.constructions.values() if c.name} for grammar in (a, b)]
    items_a, items_b = (grammar.items(names[0] & names[1]) for grammar in (a, b))
    a.count_missing({key: item for key, item in items_b.items() if key not in items_a})
    b.count_missing({key: item for key, item in items_a.items() if key not in items_b})
    if not (a.tokens and b.tokens):
        # An imported grammar has no corpus size, so rates are shares of all matches.
        a.tokens, b.tokens = (sum(i.frequency or 0 for i in s.values()) for s in (items_a, items_b))
    judge = _Judge(a, b, aligned, options.min_keyness)
    judge.weigh(items_a, items_b)
    metrics = {"domains_aligned": float(len(aligned))} if a.private_kinds else {}
    return Comparison(items_a, items_b, judge, metrics, judge.legend)


def _align(
    a: _Grammar, b: _Grammar, kind: str, dictionary: str, options: DiffOptions
) -> dict[Slot, Pair]:
    entries = [read_entries(g.side.session, getattr(g.scheme, dictionary)) for g in (a, b)]
    alignment = align(entries[0], entries[1], options.min_overlap)
    if alignment.identical or (kind == "syn" and not all(entries)):
        return {}
    prefix = CLASS_PREFIX if kind == "syn" else ""
    aligned = {Slot(f"aligned {kind}", pair.word): pair for pair in alignment.pairs}
    for key, pair in aligned.items():
        a.to_key[Slot(kind, f"{prefix}{pair.first}")] = key
        b.to_key[Slot(kind, f"{prefix}{pair.second}")] = key
    a.private_kinds.add(kind)
    b.private_kinds.add(kind)
    if not all(entries):
        return {}
    sizes = [len({entry.domain for entry in side.values()}) for side in entries]
    a.side.session.reporter.note(
        f"The grammars have different dictionaries, so {'domains' if kind == 'sem' else 'classes'}"
        f" were aligned by their members, not by number: {len(aligned)} pairs, from {sizes[0]} and"
        f" {sizes[1]}. A construction with an unpaired one counts as added or removed."
    )
    return aligned


class _Judge:
    """Weighs each construction's frequencies on the two sides."""

    def __init__(
        self, a: _Grammar, b: _Grammar, aligned: dict[Slot, Pair], min_keyness: float
    ) -> None:
        self.a, self.b, self._min_keyness = a, b, min_keyness
        self._overlaps = {slot: pair.overlap for slot, pair in aligned.items()}
        self._keyness: dict[Hashable, float] = {}
        # Counts and slots recur, and spelling them is most of the work.
        self._shown_a, self._shown_b = cache(a.shown), cache(b.shown)
        self._for_both = cache(self._spelled_for_both)

    def weigh(self, items_a: dict[Hashable, Item], items_b: dict[Hashable, Item]) -> None:
        """Work out every keyness at once."""
        if not (self.a.tokens and self.b.tokens):
            return
        pairs: dict[Hashable, Counts] = {}
        for key in items_a | items_b:
            assert isinstance(key, tuple)
            first, second = items_a.get(key), items_b.get(key)
            count_a, count_b = self._counts(key, first, second)
            seen_a = count_a if first or count_a else self.a.estimate(key, count_b, self.b.tokens)
            seen_b = count_b if second or count_b else self.b.estimate(key, count_a, self.a.tokens)
            if seen_a is not None and seen_b is not None:
                pairs[key] = (seen_a, seen_b)
        values = keyness(self.a.side.session, pairs.values(), (self.a.tokens, self.b.tokens))
        self._keyness = {key: values[pair] for key, pair in pairs.items()}

    def _counts(
        self, key: Hashable, first: Item | None, second: Item | None
    ) -> tuple[float | None, float | None]:
        return (
            first.frequency if first else self.a.counts.get(key),
            second.frequency if second else self.b.counts.get(key),
        )

    def __call__(self, key: Hashable, first: Item | None, second: Item | None) -> Finding | None:
        assert isinstance(key, tuple)
        count_a, count_b = self._counts(key, first, second)
        strength = self._keyness.get(key)
        edits = _edits(self.a.written[key], self.b.written[key]) if first and second else []
        if first and second and not edits and (not strength or abs(strength) < self._min_keyness):
            return None
        overlaps = [self._overlaps[slot] for slot in key if slot in self._overlaps]
        overlap = min(overlaps) if overlaps else 1.0
        seen = max(count_a or 0, count_b or 0)
        rank: tuple[float, ...]
        if strength is None:
            detail, rank = f"frequency {seen:g}" if seen else "", (2.0, -seen)
        else:
            detail = f"{self._shown_a(count_a)} → {self._shown_b(count_b)}; keyness {strength:+.1f}"
            # A rough alignment shifts frequencies by itself, so it says less about the corpora.
            rank = (0.0 if overlap >= _CLOSE_OVERLAP else 1.0, -abs(strength), -seen)
        if overlaps:
            detail += f"{'; ' if detail else ''}aligned by members, overlap {overlap:.0%}"
        if edits:
            detail = detail if strength else ""
            detail, rank = "; ".join(filter(None, [*edits, detail])), (-1.0,)
        elif (
            not (first and second) and (only := (self.a if first else self.b).written[key][0]).name
        ):
            detail = "; ".join(filter(None, [_shown(only), detail]))
        is_plain = key[0].kind not in ("named", "patterns") and not edits
        if first and second and is_plain and (overlaps or first.label != second.label):
            label = f"[{' '.join(map(self._for_both, key))}]"
        else:
            label = first.label if first else second.label if second else ""
        return Finding(label, detail, rank, (count_a, count_b), strength)

    def _spelled_for_both(self, slot: Slot) -> str:
        """A spelling that means the right thing in both grammars."""
        if slot not in self._overlaps:
            return show_slot(slot)
        is_domain = slot.kind.endswith("sem")
        return show_slot(
            Slot("like", slot.value) if is_domain else Slot("syn", f"like:{slot.value}")
        )

    def legend(self, changes: list[Change]) -> dict[str, str]:
        """The typical words of the domains in these rows, each by its own grammar's dictionary."""
        if not self.a.private_kinds:
            labels = [change.finding.label for change in changes]
            return pattern_legend(self.a.side.session, self.a.scheme, labels)
        return {
            f"{grammar.side.label} {label}": words
            for grammar, own in ((self.a, "removed"), (self.b, "added"))
            for label, words in pattern_legend(
                grammar.side.session,
                grammar.scheme,
                [change.finding.label for change in changes if change.change == own],
            ).items()
        }


def _edits(first: tuple[Construction, SlotRow], second: tuple[Construction, SlotRow]) -> list[str]:
    """How one construction is written differently in the second grammar."""
    (a, meaning_a), (b, meaning_b) = first, second
    if a.name is b.name is None and is_row(a.patterns[0]) and is_row(b.patterns[0]):
        return []
    names = [
        sorted(slot.name for p in c.patterns for slot in slots_of(p) if isinstance(slot, Named))
        for c in (a, b)
    ]
    edits = {
        f"name {a.name or 'none'} → {b.name or 'none'}": a.name != b.name,
        f"{_shown(a)} → {_shown(b)}": meaning_a != meaning_b or names[0] != names[1],
        f"gloss {a.gloss!r} → {b.gloss!r}": a.gloss != b.gloss,
    }
    return [edit for edit, differs in edits.items() if differs]


def _shown(construction: Construction) -> str:
    return " OR ".join(map(show_pattern, construction.patterns))


def weighted_patterns(session: Session, grammar_id: int) -> dict[str, dict[Hashable, float]]:
    """A grammar's candidates and constructions by pattern, each weighted by its use."""
    queries = {
        "candidate": "SELECT pattern, frequency FROM _store.candidates",
        "construction": "SELECT name, coalesce(uses, frequency) FROM _store.constructions",
    }
    return {
        kind: dict(session.rows(f"{query} WHERE object_id = ?", grammar_id))
        for kind, query in queries.items()
    }
