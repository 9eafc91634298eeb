"""DIFF of two construction grammars, ranked by keyness."""

import math
from collections.abc import Hashable
from dataclasses import dataclass, field

from ..catalog import metrics_of, options_of
from ..diff import Change, Comparison, DiffOptions, Finding, Item, Side
from ..domains.alignment import Pair, align, read_entries
from ..patterns import Pattern, Slot, show_pattern
from ..session import Session
from .legend import pattern_legend
from .matching import stored_patterns
from .units import CLASS_PREFIX, UnitScheme

# The overlap at which two domains count as the same for the purpose of ranking.
_CLOSE_OVERLAP = 0.9


def keyness(first: float, first_total: float, second: float, second_total: float) -> float:
    """Log-likelihood G² of two frequencies; positive if the second rate is the higher."""
    difference = second * first_total - first * second_total
    if difference == 0:
        return 0.0
    rate = (first + second) / (first_total + second_total)
    pairs = ((first, first_total), (second, second_total))
    statistic = 2 * sum(seen * math.log(seen / (rate * total)) for seen, total in pairs if seen)
    return math.copysign(statistic, difference)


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

    def items(self) -> dict[Hashable, Item]:
        session, grammar_id = self.side.session, self.side.stored.id
        patterns = stored_patterns(session, grammar_id)
        rows = session.rows(
            "SELECT construction_id, name, frequency FROM _store.constructions WHERE object_id = ?",
            grammar_id,
        )
        return {
            tuple(map(self._key, patterns[number])): Item("construction", name, "", frequency)
            for number, name, frequency in rows
        }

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

    def could_count(self, key: Pattern) -> bool:
        """Whether this side's induction would have counted such a pattern."""
        kinds = self.options.get("slots", "") + " phrase" * bool(self.scheme.constituents_id)
        return (
            "min_freq" in self.options
            and 2 <= len(key) <= int(self.options.get("max_slots", 0))
            and all(slot.kind.removeprefix("aligned ") in kinds for slot in key)
        )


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
    items_a, items_b = a.items(), b.items()
    a.count_missing({key: item for key, item in items_b.items() if key not in items_a})
    b.count_missing({key: item for key, item in items_a.items() if key not in items_b})
    if not (a.tokens and b.tokens):
        # An imported grammar has no corpus size, so rates are shares of all matches.
        a.tokens, b.tokens = (sum(i.frequency or 0 for i in s.values()) for s in (items_a, items_b))
    judge = _Judge(a, b, aligned, options.min_keyness)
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
    sizes = [len({entry.domain for entry in side.values()}) for side in entries]
    a.side.session.reporter.note(
        f"The grammars have different dictionaries, so {'domains' if kind == 'sem' else 'classes'}"
        f" were aligned by their members, not by number: {len(aligned)} pairs, from {sizes[0]} and"
        f" {sizes[1]}. A construction with an unpaired one counts as added or removed."
    )
    return aligned


@dataclass
class _Judge:
    """Weighs each construction's frequencies on the two sides."""

    a: _Grammar
    b: _Grammar
    aligned: dict[Slot, Pair]
    min_keyness: float

    def __call__(self, key: Hashable, first: Item | None, second: Item | None) -> Finding | None:
        assert isinstance(key, tuple)
        counts = (self._count(self.a, key, first), self._count(self.b, key, second))
        strength = self._keyness(key, counts, (first, second))
        if first and second and (not strength or abs(strength) < self.min_keyness):
            return None
        overlap = min((self.aligned[s].overlap for s in key if s in self.aligned), default=1.0)
        if strength is None:
            seen = max(count or 0 for count in counts)
            detail, rank = f"frequency {seen:g}" if seen else "", (2.0, -seen)
        else:
            shown = (self._shown(g, n) for g, n in zip((self.a, self.b), counts, strict=True))
            detail = f"{' → '.join(shown)}; keyness {strength:+.1f}"
            # A rough alignment shifts frequencies by itself, so it says less about the corpora.
            rank = (0.0 if overlap >= _CLOSE_OVERLAP else 1.0, -abs(strength))
        if any(slot in self.aligned for slot in key):
            detail += f"{'; ' if detail else ''}aligned by members, overlap {overlap:.0%}"
        return Finding(self._label(key, first, second), detail, rank, counts, strength)

    @staticmethod
    def _count(grammar: _Grammar, key: Pattern, item: Item | None) -> float | None:
        return item.frequency if item else grammar.counts.get(key)

    def _keyness(
        self,
        key: Pattern,
        counts: tuple[float | None, float | None],
        items: tuple[Item | None, Item | None],
    ) -> float | None:
        totals = self.a.tokens, self.b.tokens
        if not totals[0] or not totals[1]:
            return None
        sizes = (totals[0], totals[1])
        estimates = []
        for this, grammar in enumerate((self.a, self.b)):
            count, other = counts[this], counts[1 - this]
            if count is None:
                if other is None or items[this] or not grammar.could_count(key):
                    return None
                # It is known only to be under min_freq: take the count that differs least.
                same_rate = other * sizes[this] / sizes[1 - this]
                count = min(int(grammar.options["min_freq"]) - 1, same_rate)
            estimates.append(count)
        return keyness(estimates[0], sizes[0], estimates[1], sizes[1])

    @staticmethod
    def _shown(grammar: _Grammar, count: float | None) -> str:
        if count is None:
            return f"under {grammar.options['min_freq']}"
        return f"{count:.0f} ({count * 1e6 / (grammar.tokens or 1):,.0f} per million)"

    def _label(self, key: Pattern, first: Item | None, second: Item | None) -> str:
        """Its own spelling; or if the two differ, one that means the right thing in both."""
        labels = {item.label for item in (first, second) if item}
        if len(labels) == 1 and not (first and second and any(s in self.aligned for s in key)):
            return labels.pop()
        return show_pattern(tuple(self._for_both(slot) for slot in key))

    def _for_both(self, slot: Slot) -> Slot:
        if slot not in self.aligned:
            return slot
        return (
            Slot("like", slot.value)
            if slot.kind.endswith("sem")
            else Slot("syn", f"like:{slot.value}")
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
