"""The phrases of each subgrammar, and how often the expansions of a corpus use them."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from graphlib import CycleError

from ...errors import QueryError
from ..native import Phrase, callees_first, calls_in


@dataclass
class Choice:
    """One phrase of a subgrammar."""

    count: int = 0
    """How often it was written or cut. A call chooses among phrases in this proportion."""
    cut_from: int | None = None
    """The first sentence that it was cut from."""


@dataclass(frozen=True)
class Template:
    """A sentence or phrase, with its expected number of uses."""

    words: Phrase
    weight: float
    sentence_id: int
    """The sentence that is the example of its constraints."""
    users: frozenset[int]
    """The sentences that have it in an expansion."""


class Inventory:
    """Subgrammars by name."""

    def __init__(self) -> None:
        self.choices: dict[str, dict[Phrase, Choice]] = {}

    def add(self, name: str, phrase: Phrase, cut_from: int | None = None) -> None:
        """Count one more occurrence of a phrase."""
        choice = self.choices.setdefault(name, {}).setdefault(phrase, Choice())
        choice.count += 1
        choice.cut_from = choice.cut_from or cut_from

    def shares(self, name: str) -> dict[Phrase, float]:
        """The probability that a call chooses each phrase."""
        total = sum(choice.count for choice in self.choices[name].values())
        return {phrase: choice.count / total for phrase, choice in self.choices[name].items()}

    def order(self) -> list[str]:
        """The names, each after those that it calls."""
        try:
            return callees_first(self.choices)
        except CycleError as error:
            cycle = " calls ".join(error.args[1][::-1])
            raise QueryError(f"A subgrammar may not call itself: {cycle}. Rename one.") from None

    def templates(self, sentences: Mapping[int, Phrase]) -> list[Template]:
        """The sentences, and then every phrase that their calls can reach."""
        order = self.order()
        for name in [*order, *calls_in(sentences.values())]:
            if name not in self.choices:
                raise QueryError(f"The corpus calls subgrammar {name}, but does not define it.")
        found: list[Template] = []
        uses: dict[str, float] = dict.fromkeys(order, 0.0)
        users: dict[str, set[int]] = {name: set() for name in order}

        def include(templates: Iterable[Template]) -> None:
            for template in templates:
                found.append(template)
                for name in filter(None, (word.call for word in template.words)):
                    uses[name] += template.weight
                    users[name] |= template.users

        include(Template(words, 1.0, n, frozenset([n])) for n, words in sentences.items())
        for name in reversed(order):
            if callers := frozenset(users[name]):
                choices, first = self.choices[name], min(callers)
                include(
                    Template(words, uses[name] * share, choices[words].cut_from or first, callers)
                    for words, share in self.shares(name).items()
                )
        return found
