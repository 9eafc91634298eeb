"""Compile a lexicon and its rules into a context-free grammar of normal-form derivations.

A chart symbol is a category with the kind of rule that made it last (Hockenmaier and Bisk 2010):
- the result of a composition is not the primary functor of a rule in the same direction;
- a raised noun composes, and does nothing else;
- a coordination is not raised, and is not the left conjunct of another.

Where a daughter may be of several kinds, a symbol of its own gathers them at no cost. That keeps
one edge for each pair of categories and split point, instead of up to sixteen.
"""

from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from . import derivation as by
from .categories import PUNCT, Category, Lexicon
from .rules import RuleSet, Step, derive_steps

FREE = 0
"""The step number of an edge that only gathers."""
NONE = -1

_PLAIN, _FORWARD, _BACKWARD, _COORDINATED = "plain", ">B", "<B", "&"
_CONJUNCT, _LEADING, _RAISED = "conjunct", "leading", "raised"
_ANY = (_PLAIN, _FORWARD, _BACKWARD, _COORDINATED)
_SINGLE = (_PLAIN, _FORWARD, _BACKWARD)
_NOT_FORWARD = (_PLAIN, _BACKWARD, _COORDINATED)
_NOT_BACKWARD = (_PLAIN, _FORWARD, _COORDINATED)
# What each rule makes, and the kinds that its daughters may be.
_KINDS: dict[str, tuple[str, tuple[tuple[str, ...], ...]]] = {
    by.FORWARD_APPLICATION: (_PLAIN, (_NOT_FORWARD, _ANY)),
    by.BACKWARD_APPLICATION: (_PLAIN, (_ANY, _NOT_BACKWARD)),
    by.FORWARD_COMPOSITION: (_FORWARD, (_NOT_FORWARD, _ANY)),
    by.BACKWARD_COMPOSITION: (_BACKWARD, (_ANY, _NOT_BACKWARD)),
    by.FORWARD_RAISING: (_RAISED, (_SINGLE,)),
    by.BACKWARD_RAISING: (_RAISED, (_SINGLE,)),
    by.CONJUNCT: (_CONJUNCT, ((_PLAIN,), _ANY)),
    by.COORDINATION: (_COORDINATED, (_SINGLE, (_CONJUNCT,))),
    by.COMPOUND: (_PLAIN, (_ANY, _ANY)),
    by.LEFT_PUNCTUATION: (_PLAIN, ((_LEADING,), (_PLAIN,))),
}

Symbol = tuple[Category, tuple[str, ...]]
Ints = NDArray[np.int32]


class Tables(NamedTuple):
    """The grammar for compiled code. A symbol's unary daughters have lower numbers than it has."""

    lexical_starts: Ints
    lexical: Ints
    """For each kind of token, rows of (symbol, step)."""
    rule_starts: Ints
    rules: Ints
    """For each symbol, rows of (step, left symbol, right symbol or NONE)."""
    roots: Ints
    """Rows of (preference, symbol, step). Only the first preference that spans counts."""


@dataclass(frozen=True)
class ChartGrammar:
    """A compiled grammar."""

    steps: list[Step]
    """By number. The first only holds the place of FREE."""
    entries: dict[str, int]
    punctuation: frozenset[str]
    tables: Tables

    def encode(self, sequence: Sequence[str]) -> Ints | None:
        """A sentence as kinds of token; None if it has an unknown entry."""
        tokens, leading = [], True
        for entry in sequence:
            if entry not in self.entries:
                return None
            leading = leading and entry in self.punctuation
            tokens.append(2 * self.entries[entry] + leading)
        return np.array(tokens, np.int32)


def compile_grammar(
    lexicon: Lexicon,
    rule_set: RuleSet,
    roots: Sequence[Category],
    allowed: Callable[[Step], bool] = lambda step: True,
) -> ChartGrammar:
    """The grammar of the steps that are `allowed`."""
    lexical = [
        step
        for entry in sorted(lexicon)
        for category in sorted(lexicon[entry])
        if allowed(step := Step(category, by.LEXICAL, entry=entry))
    ]
    derived = derive_steps(lexicon, rule_set, allowed)
    builder = _Builder(lexical + derived)
    for step in derived:
        builder.add(step)
    return builder.finish(lexical, roots, allowed)


class _Builder:
    def __init__(self, steps: list[Step]) -> None:
        self.numbers = {step: number for number, step in enumerate(steps, 1)}
        self.made: defaultdict[Category, set[str]] = defaultdict(set, {PUNCT: {_LEADING}})
        for step in steps:
            self.made[step.parent].add(_KINDS.get(step.combinator, (_PLAIN,))[0])
        self.rules: dict[Symbol, list[tuple[int, list[Symbol]]]] = {
            (category, (kind,)): [] for category, kinds in self.made.items() for kind in kinds
        }

    def symbol(self, category: Category, kinds: tuple[str, ...]) -> Symbol:
        present = tuple(kind for kind in kinds if kind in self.made[category])
        if (category, present) not in self.rules:
            self.rules[category, present] = [(FREE, [(category, (kind,))]) for kind in present]
        return category, present

    def add(self, step: Step) -> None:
        shapes = [_KINDS[step.combinator]] if step.combinator in _KINDS else []
        if step.combinator == by.RIGHT_PUNCTUATION:
            # The kind is kept, or a comma would get around the normal form.
            shapes = [(k, ((k,), (_PLAIN,))) for k in _ANY if k in self.made[step.parent]]
        elif step.raised:
            forward = step.combinator == by.FORWARD_COMPOSITION
            shapes = [(shapes[0][0], ((_RAISED,), _ANY) if forward else (_ANY, (_RAISED,)))]
        for kind, wanted in shapes:
            daughters = list(map(self.symbol, step.daughters, wanted))
            self.rules[step.parent, (kind,)].append((self.numbers[step], daughters))

    def finish(
        self, lexical: list[Step], roots: Sequence[Category], allowed: Callable[[Step], bool]
    ) -> ChartGrammar:
        tops = [
            (
                preference,
                self.symbol(category, _ANY),
                self.numbers.setdefault(step, len(self.numbers) + 1),
            )
            for preference, root in enumerate(roots)
            for category in sorted(filter(root.accepts, self.made))
            if allowed(step := Step(category, by.ROOT, (category,)))
        ]
        order = sorted(self.rules, key=lambda s: (s[1] == (_RAISED,), len(s[1]), s[0].text, s[1]))
        index = {symbol: number for number, symbol in enumerate(order)}
        by_entry: defaultdict[str, list[Step]] = defaultdict(list)
        for step in lexical:
            by_entry[step.entry].append(step)
        tokens = [
            [
                (
                    index[s.parent, (_LEADING if leading and s.parent is PUNCT else _PLAIN,)],
                    self.numbers[s],
                )
                for s in steps
            ]
            for steps in by_entry.values()
            for leading in (False, True)
        ]
        rules = [
            [
                (step, *(index[d] for d in daughters), NONE)[:3]
                for step, daughters in self.rules[symbol]
            ]
            for symbol in order
        ]
        top_rows = [(preference, index[symbol], step) for preference, symbol, step in tops]
        return ChartGrammar(
            [Step(PUNCT, ""), *self.numbers],
            {entry: number for number, entry in enumerate(by_entry)},
            frozenset(step.entry for step in lexical if step.parent is PUNCT),
            Tables(*_packed(tokens, 2), *_packed(rules, 3), _packed([top_rows], 3)[1]),
        )


def _packed(groups: Sequence[Sequence[tuple[int, ...]]], width: int) -> tuple[Ints, Ints]:
    starts = np.cumsum([0, *map(len, groups)]).astype(np.int32)
    return starts, np.array([row for group in groups for row in group], np.int32).reshape(-1, width)
