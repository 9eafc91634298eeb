"""Probabilistic n-best parsing with an AB grammar and the rule np np => np (sections 2 and 4.2).

Any word may take any category of the inventory, so all examples of one length share a chart, and
differ only in the scores at its leaves. Reading the n best from the whole chart gives what the
paper's beam of n edges for each category gives. A parse's probability is that of its sequence of
categories, so of several bracketings of one sequence only the first, low attachment, is kept.
"""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from ..categories import Category
from ..chart import Forest, build_forest
from ..derivation import Parse
from ..inference import best_parses, room_for
from ..normal_form import compile_grammar
from ..parser import build_derivation
from ..rules import RuleSet
from .knowledge import NOUN_PHRASE, SENTENCE, Example, Knowledge
from .options import LONGEST_EXAMPLE
from .weights import Floats, Weights, exact_log

# A long run of np has a great many bracketings; past this many, further sequences are not sought.
_MOST_DERIVATIONS = 4096


class Reading(NamedTuple):
    """A parse as numbers: its words' places in the inventory, and its steps in preorder."""

    categories: NDArray[np.int64]
    steps: NDArray[np.int32]


class Chart:
    """The parses of any example, over an inventory."""

    def __init__(self, inventory: Sequence[Category]) -> None:
        self._entries = [f"{place:03}" for place in range(LONGEST_EXAMPLE)]
        rule_set = RuleSet("none", raising=False, compound=NOUN_PHRASE)
        self._grammar = compile_grammar(
            dict.fromkeys(self._entries, inventory), rule_set, [SENTENCE]
        )
        column = {category: number for number, category in enumerate(inventory)}
        steps = self._grammar.steps
        # The extra -1 answers for the padding of a parse.
        self._column = np.array([column[s.parent] if s.entry else -1 for s in steps] + [-1])
        self._step = np.zeros((LONGEST_EXAMPLE, len(inventory)), np.int64)
        for number, step in enumerate(steps):
            if step.entry:
                self._step[int(step.entry), column[step.parent]] = number
        self._forests: dict[int, Forest | None] = {}

    def best(self, probabilities: Floats, n: int) -> list[Reading]:
        """The `n` most probable sequences of categories that make a sentence."""
        length = len(probabilities)
        forest = self._forest(length)
        if forest is None:
            return []
        scores = np.zeros(len(self._grammar.steps))
        scores[self._step[:length]] = exact_log(probabilities)
        most = 1 if n == 1 else 8 * n
        while True:
            _, rows = best_parses(*forest, scores, most, room_for(length))
            columns = self._column[rows]
            distinct: dict[bytes, Reading] = {}
            for categories, steps in zip(
                columns[columns >= 0].reshape(-1, length), rows, strict=True
            ):
                distinct.setdefault(
                    categories.tobytes(), Reading(categories.copy(), steps[steps >= 0])
                )
                if len(distinct) == n:
                    break
            if len(distinct) == n or len(rows) < most or most >= _MOST_DERIVATIONS:
                return list(distinct.values())
            most *= 8

    def as_parse(self, reading: Reading, probabilities: Floats) -> Parse:
        """A reading as a derivation, with the product of its words' probabilities."""
        length = len(probabilities)
        with np.errstate(divide="ignore"):
            score = float(np.log(probabilities[np.arange(length), reading.categories]).sum())
        return Parse(build_derivation(self._grammar.steps, reading.steps.tolist(), length), score)

    def _forest(self, length: int) -> Forest | None:
        if length > LONGEST_EXAMPLE:
            return None
        if length not in self._forests:
            tokens = self._grammar.encode(self._entries[:length])
            self._forests[length] = build_forest(tokens, self._grammar.tables)
        return self._forests[length]


class LexiconParser:
    """Parses with a learned or loaded lexicon."""

    def __init__(
        self, knowledge: Knowledge, counts: Mapping[str, Mapping[Category, float]]
    ) -> None:
        self._chart = Chart(knowledge.inventory)
        self._weights = Weights(knowledge)
        self._counts = counts

    def parse(self, example: Example, n: int = 1) -> list[Parse]:
        """The `n` most probable parses, best first."""
        if not example.words:
            return []
        counts = np.array([self._weights.row(self._counts.get(word, {})) for word in example.words])
        probabilities = self._weights.probabilities(example, counts)
        return [self._chart.as_parse(r, probabilities) for r in self._chart.best(probabilities, n)]
