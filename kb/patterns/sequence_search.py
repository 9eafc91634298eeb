"""The matches of a sequence, in SQL.

Partial matches are extended a slot at a time. A match is a span, however many ways the pattern can
be laid over it; where there are several, each slot ends as early as it can.
"""

from collections.abc import Sequence

from ..corpus.stored import FIRST_TOKEN, LAST_TOKEN
from ..errors import QueryError
from ..store.sql import SqlFile, literal
from .conditions import column_value
from .model import (
    ANY,
    GAP,
    Choice,
    Comparison,
    Cql,
    Fused,
    Item,
    Repeat,
    Slot,
    is_condition,
    may_be_empty,
    slots_of,
    unnamed,
)
from .steps import Found, Steps

SQL = SqlFile(__file__)
_NARROW_GAP = 10
_ANY_RUN = Repeat(ANY, 0, None)


def find_sequence(steps: Steps, pattern: tuple[Item, ...] | Cql) -> Found:
    """Add the steps that match it."""
    return _Search(steps, pattern).found()


def needs_short_sentences(items: Sequence[Item]) -> bool:
    """Whether it has `...` between slots, or repeats something longer than a token."""
    fixed = [number for number, item in enumerate(items) if item != GAP]
    return GAP in items[min(fixed, default=0) : max(fixed, default=0)] or any(
        map(_repeats_a_group, items)
    )


def _repeats_a_group(item: Item) -> bool:
    item = _plain(item)
    if isinstance(item, Choice):
        return any(_repeats_a_group(part) for option in item.options for part in option)
    if not isinstance(item, Repeat):
        return False
    return _repeats_a_group(item.item) if item.most == 1 else not is_condition(item.item)


def _plain(item: Item) -> Item:
    """Without its name, and with a repetition of a repetition made one where that is the same."""
    item = unnamed(item)
    if not isinstance(item, Repeat):
        return item
    inner = _plain(item.item)
    if isinstance(inner, Repeat) and inner.least <= 1:
        most = item.most and inner.most and item.most * inner.most
        return Repeat(inner.item, item.least * inner.least, most)
    return Repeat(inner, item.least, item.most)


class _Search:
    """A partial match has `start`, `stop`, and as `cut_n` the place after each slot so far."""

    def __init__(self, steps: Steps, pattern: tuple[Item, ...] | Cql) -> None:
        self._steps, self._pattern = steps, pattern
        self._items = [_plain(item) for item in slots_of(pattern)]
        self._fixed = [n for n, item in enumerate(self._items, 1) if item != GAP]
        if not self._fixed:
            raise QueryError("A pattern needs at least one slot other than `...`.")
        self._punctuation = steps.text.counts_punctuation(pattern)
        self._stream = steps.stream(self._punctuation, needs_short_sentences(self._items))
        self._comparisons = pattern.comparisons if isinstance(pattern, Cql) else ()

    def found(self) -> Found:
        numbers = range(self._fixed[0], self._fixed[-1] + 1)
        # Two gaps in a row are one.
        slots = {n: self._items[n - 1] for n in numbers if self._items[n - 2 : n] != [GAP, GAP]}
        hits = self._row(slots, outermost=True)
        if isinstance(self._pattern, Cql):
            hits = self._as_cqp(self._pattern, hits, list(slots))
        return Found(hits, "start, stop", self._located(slots), self._stream)

    def _row(self, slots: dict[int, Item], outermost: bool = False) -> str:
        hits, skipped, varying, done = "", None, 0, []
        items = list(slots.values())
        for (number, item), following in zip(slots.items(), [*items[1:], GAP], strict=True):
            repeat = _ANY_RUN if item == GAP else item if isinstance(item, Repeat) else None
            varying += not self._is_one_token(item)
            done.append(number)
            if hits and repeat and repeat.item == ANY and self._is_solid(following):
                is_wide = repeat.most is None or repeat.most > _NARROW_GAP
                skipped = (number, repeat, item != GAP and (is_wide or varying > 1))
                continue
            if not hits and self._is_solid(item):
                select = SQL("first", spans=self._spans(item, number * outermost), n=number)
            elif skipped:
                if varying > 1 and self._soonest_is_enough([slots[n] for n in done[:-1]]):
                    soonest = SQL("one_of_each", rows=f"FROM {hits}", keys="start", order="stop")
                    hits = self._steps.add("hits", soonest)
                select = self._leap(hits, *skipped, self._spans(item, number * outermost), number)
            else:
                hits = hits or self._openings(items)
                select = self._extended(hits, repeat or item, number, outermost, varying > 1)
            if varying > 1:
                select = self._earliest(select, done, outermost)
            hits, skipped = self._steps.add("hits", select), None
        if all(map(may_be_empty, items)):
            return self._steps.add("hits", f"SELECT * FROM {hits} WHERE stop > start")
        return hits

    def _soonest_is_enough(self, items: Sequence[Item]) -> bool:
        """With only tokens and open gaps, ending in a gap, the shortest way on reaches them all."""
        gaps = [
            item == GAP or (isinstance(item, Repeat) and (item.item, item.most) == (ANY, None))
            for item in items
        ]
        others = (item for item, is_gap in zip(items, gaps, strict=True) if not is_gap)
        return gaps[-1] and not self._comparisons and all(map(self._is_one_token, others))

    def _is_solid(self, item: Item) -> bool:
        return not isinstance(item, Repeat) and not may_be_empty(item)

    def _takes_phrases(self, item: Item) -> bool:
        wide = isinstance(item, Slot) and item.kind in ("sem", "phrase")
        return wide and self._steps.text.brackets is not None

    def _is_one_token(self, item: Item) -> bool:
        return is_condition(item) and not self._takes_phrases(item)

    def _openings(self, items: Sequence[Item]) -> str:
        """An empty partial match at each place where the first token could stand."""
        starts = []
        for item in items:
            core = ANY if item == GAP else item.item if isinstance(item, Repeat) else item
            starts.append(f"SELECT sentence_id, start FROM {self._spans(core)}")
            if not may_be_empty(item):
                break
        return self._steps.add("hits", SQL("openings", starts=" UNION ALL ".join(starts)))

    def _leap(
        self, hits: str, gap: int, repeat: Repeat, is_risky: bool, spans: str, number: int
    ) -> str:
        """Any tokens, and then a slot: the tokens between need not be looked at."""
        farthest = "" if repeat.most is None else f"AND s.start <= h.stop + {repeat.most}"
        select = SQL(
            "leap", hits=hits, spans=spans, gap=gap, n=number, least=repeat.least, farthest=farthest
        )
        return self._steps.bounded(select) if is_risky else select

    def _extended(self, hits: str, item: Item, n: int, outermost: bool, is_loose: bool) -> str:
        if isinstance(item, Repeat) and item.most != 1:
            return self._steps.bounded(self._repeated(hits, item, n))
        core = item.item if isinstance(item, Repeat) else item
        select = SQL("next", hits=hits, spans=self._spans(core, n * outermost), n=n)
        if is_loose and not self._is_one_token(core):
            select = self._steps.bounded(select)
        return SQL("optional", taken=select, hits=hits, n=n) if may_be_empty(item) else select

    def _repeated(self, hits: str, repeat: Repeat, n: int) -> str:
        spans, most = self._spans(repeat.item), repeat.most or "NULL"
        if self._is_one_token(repeat.item):
            runs = self._steps.add("runs", SQL("runs", spans=spans))
            return SQL("along_runs", hits=hits, runs=runs, n=n, least=repeat.least, most=most)
        least = 0 if may_be_empty(repeat.item) else repeat.least
        text, counted = self._steps.text, repeat.most or least
        affordable = SQL(
            "affordable", hits=hits, spans=spans, counted=counted, most=text.most_spanned,
            cause=literal(text.too_many),
        )  # fmt: skip
        reached = SQL(
            "reached", hits=self._steps.add("origins", affordable), spans=spans, counted=counted,
            may_go_on="TRUE" if repeat.most is None else f"times < {most}",
        )  # fmt: skip
        return SQL("repeated", hits=hits, reached=self._steps.bounded(reached), n=n, least=least)

    def _earliest(self, select: str, done: Sequence[int], outermost: bool) -> str:
        compared = {at + 1 for c in self._comparisons for at, _ in (c.first, c.second) if outermost}
        keys = ["start", "stop", *(f"cut_{n}" for n in done if n in compared)]
        return SQL("one_of_each", rows=select, keys=", ".join(keys), order=_cuts(done))

    def _spans(self, item: Item, number: int = 0) -> str:
        """The step of the spans that fill an item. `number` is given for a slot of the pattern."""
        if is_condition(item):
            test = self._steps.test(item, self._pattern)
            select = SQL("tokens", stream=self._stream, test=test)
            if self._takes_phrases(item):
                phrases = self._steps.phrases(self._stream)
                select = SQL("with_phrases", tokens=select, phrases=phrases, test=test)
                # A first or last slot takes its phrase whole.
                whole = ["start = min(start) OVER (PARTITION BY stop)"] * (number == self._fixed[0])
                whole += ["stop = max(stop) OVER (PARTITION BY start)"] * (
                    number == self._fixed[-1]
                )
                select += f" QUALIFY {' AND '.join(whole)}" if whole else ""
            return self._steps.add("slot", select)
        if isinstance(item, Fused):
            sources = self._fused(item)
        else:
            options = item.options if isinstance(item, Choice) else [(item,)]
            sources = [
                self._spans(option[0])
                if len(option) == 1 and isinstance(option[0], Fused)
                else self._row({n: _plain(part) for n, part in enumerate(option, 1)})
                for option in options
            ]
        spans = " UNION ALL ".join(f"SELECT sentence_id, start, stop FROM {s}" for s in sources)
        return self._steps.add("slot", SQL("distinct_spans", spans=spans))

    def _fused(self, word: Fused) -> list[str]:
        """Its tokens stand side by side, even those that are punctuation."""
        everything = self._steps.stream(True)
        corpus, spellings = self._steps.text.corpus, literal(word.word)
        runs = [SQL("multiwords", multiwords=corpus.multiwords, word=spellings)]
        for split in word.splits:
            parts = (
                SQL("part", stream=everything, offset=offset, word=literal(part))
                for offset, part in enumerate(split)
            )
            runs.append(f"SELECT token_no, {len(split)} FROM ({' INTERSECT '.join(parts)})")
        return [f"({SQL('fused', runs=' UNION '.join(runs), stream=self._stream)})"]

    def _as_cqp(self, query: Cql, hits: str, numbers: list[int]) -> str:
        tests = [self._compared(comparison) for comparison in query.comparisons]
        for wanted, place, bit in (
            (query.begins_sentence, "start", FIRST_TOKEN),
            (query.ends_sentence, "stop - 1", LAST_TOKEN),
        ):
            tests += [
                f"{place} IN (SELECT place FROM {self._stream} WHERE edge & {bit} > 0)"
            ] * wanted
        shortest = SQL(
            "one_of_each", rows=f"SELECT * FROM {hits} h WHERE {' AND '.join(tests) or 'TRUE'}",
            keys="start", order=f"stop, {_cuts(numbers)}",
        )  # fmt: skip
        return self._steps.add("hits", SQL("outermost", rows=shortest))

    def _compared(self, test: Comparison) -> str:
        relations = self._steps.text.corpus.relations
        first, second = (
            SQL(
                "value_at",
                value=column_value(name),
                stream=self._stream,
                relations=relations,
                n=at + 1,
            )
            for at, name in (test.first, test.second)
        )
        return f"({first}) {'=' if test.equal else '<>'} ({second})"

    def _located(self, slots: dict[int, Item]) -> str:
        """Slots of one token or phrase carried their positions along. Others look them up."""
        columns, joins, opening = [], [], "start"
        for n, item in enumerate(self._items, 1):
            core = item.item if isinstance(item, Repeat) and item.most == 1 else item
            if is_condition(item) or (is_condition(core) and core != ANY):
                columns.append(f"first_{n}, last_{n}, type_{n}")
            elif n in slots:
                columns.append(SQL("looked_up", n=n))
                joins.append(SQL("looking_up", stream=self._stream, n=n, opening=opening))
            else:
                columns.append(SQL("no_tokens", n=n))
            opening = f"cut_{n}" if n in slots else opening
        ends = ", ".join(f"first_{n}, last_{n}" for n in slots)
        return SQL("located", columns=", ".join(columns), joins=" ".join(joins), ends=ends)


def _cuts(numbers: Sequence[int]) -> str:
    return ", ".join(f"cut_{n}" for n in numbers)
