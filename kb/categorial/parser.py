"""Find the best normal-form derivations of sequences of lexical entries."""

import math
from collections.abc import Mapping, Sequence

import numpy as np

from ..reporting import Advance
from . import derivation as by
from .categories import Category, Lexicon, N, S
from .chart import build_forest
from .derivation import Derivation, Parse
from .inference import best_parses, room_for
from .normal_form import FREE, compile_grammar
from .rules import Rule, RuleSet, Step
from .workers import map_chunks

LONGEST_SENTENCE = 100
"""Longer sequences get no parse: the forest grows with the cube of the length."""


class Parser:
    """A lexicon and its rules, compiled.

    Only rules with a weight are used. With no weights, all are, and a derivation scores -1 for
    each composition and raising. The first of the `roots` that spans a sentence is the only one.
    """

    def __init__(
        self,
        lexicon: Lexicon,
        rule_set: RuleSet,
        weights: Mapping[Rule, float] | None = None,
        roots: Sequence[Category] = (S, N),
    ) -> None:
        def score(step: Step) -> float:
            if weights is None:
                return -float(step.combinator in (*by.COMPOSITIONS, *by.RAISINGS))
            weight = weights.get(step.rule, 0)
            return math.log(weight) if weight > 0 else -math.inf

        self._grammar = compile_grammar(lexicon, rule_set, roots, lambda s: score(s) > -math.inf)
        self._scores = np.array([0.0, *map(score, self._grammar.steps[1:])])

    def parse_all(
        self, sequences: Sequence[Sequence[str]], n: int = 1, advance: Advance = lambda done: None
    ) -> list[list[Parse]]:
        """The `n` best parses of each sequence. Equal sequences share a chart."""
        distinct = list(dict.fromkeys(map(tuple, sequences)))
        parses: list[list[Parse]] = []
        for chunk in map_chunks(lambda some: [self.parse(s, n) for s in some], distinct):
            parses += chunk
            advance(len(chunk))
        advance(len(sequences) - len(distinct))
        by_sequence = dict(zip(distinct, parses, strict=True))
        return [by_sequence[tuple(sequence)] for sequence in sequences]

    def parse(self, sequence: Sequence[str], n: int = 1) -> list[Parse]:
        """The `n` best parses, best first."""
        if len(sequence) > LONGEST_SENTENCE:
            return []
        forest = build_forest(self._grammar.encode(sequence), self._grammar.tables)
        if forest is None:
            return []
        scores, rows = best_parses(*forest, self._scores, n, room_for(len(sequence)))
        return [
            Parse(build_derivation(self._grammar.steps, row, len(sequence)), score)
            for score, row in zip(scores.tolist(), rows.tolist(), strict=True)
        ]


def build_derivation(steps: Sequence[Step], preorder: list[int], length: int) -> Derivation:
    """The derivation of `length` words whose step numbers, TOP first, are listed in preorder."""
    built: list[Derivation] = []
    for number in reversed(preorder[1:]):
        if number > FREE:
            step = steps[number]
            children = tuple(built.pop() for _ in step.daughters)
            length -= not children
            position = -1 if children else length
            built.append(Derivation(step.parent, step.combinator, children, position))
    return built[0]
