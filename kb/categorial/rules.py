"""The combinatory rules (section 2), spelled out for the categories that a lexicon can reach."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from ..errors import Error
from . import derivation as by
from .categories import BACKWARD, CONJ, FORWARD, PUNCT, Category, Lexicon, S, functor

TOP = "TOP"
MOST_CATEGORIES = 3000
_RAISED_ATOMS = ("N", "NP")


@dataclass(frozen=True)
class RuleSet:
    """Which rules there are besides application, coordination and punctuation."""

    composition: str = "restricted"
    """restricted: a modifier or raised noun composes with a non-modifier; free; or none."""
    raising: bool = True
    """Nouns are raised over S; with free composition, over any result that seeks them."""
    compound: Category | None = None
    """A category of which two in a row make one."""


class Rule(NamedTuple):
    """A rule as text. A lexical rule has the entry for `left`; only binary ones have `right`."""

    parent: str
    combinator: str
    left: str
    right: str = ""


@dataclass(frozen=True)
class Step:
    """One way to make a category. X[conj] is given as X, and TOP as its daughter."""

    parent: Category
    combinator: str
    daughters: tuple[Category, ...] = ()
    raised: bool = False
    """Whether the primary functor is a raised noun."""
    entry: str = ""

    @property
    def rule(self) -> Rule:
        """The step as it is stored."""
        parent = {by.ROOT: TOP, by.CONJUNCT: f"{self.parent}[conj]"}.get(self.combinator)
        daughters = [str(daughter) for daughter in self.daughters] or [self.entry]
        if self.combinator == by.COORDINATION:
            daughters[1] += "[conj]"
        return Rule(parent or str(self.parent), self.combinator, *daughters)


def derive_steps(
    lexicon: Lexicon, rule_set: RuleSet, allowed: Callable[[Step], bool]
) -> list[Step]:
    """Every unary and binary step that the lexicon's categories lead to, in a fixed order."""
    known = sorted({category for categories in lexicon.values() for category in categories})
    raisings = [step for step in _raisings(known, rule_set) if allowed(step)]
    raised = list(dict.fromkeys(step.parent for step in raisings))
    seen = set(known)
    steps: list[Step] = []
    # The list grows as it is walked, so each pair is met once, when its later member comes up.
    for index, category in enumerate(known):
        found = [
            step
            for other in known[: index + 1]
            for pair in dict.fromkeys([(category, other), (other, category)])
            for step in _combine(*pair, rule_set)
        ]
        found += [step for noun in raised for step in _compose(noun, category, raised=True)]
        for step in filter(allowed, found):
            steps.append(step)
            if step.parent not in seen:
                seen.add(step.parent)
                known.append(step.parent)
        if len(known) > MOST_CATEGORIES:
            raise Error(
                f"The lexicon's categories combine into more than {MOST_CATEGORIES:,} others."
                " Use composition = restricted, or a smaller lexicon."
            )
    return [step for step in raisings if step.daughters[0] in seen] + steps


def _raisings(categories: list[Category], rule_set: RuleSet) -> Iterator[Step]:
    """N => T/(T\\N) and T\\(T/N), each only if its argument is in the lexicon."""
    if not rule_set.raising or rule_set.composition == "none":
        return
    free = rule_set.composition == "free"
    functors = {c for c in categories if not c.is_atom}
    if free:
        functors = {part for category in functors for part in _results(category)}
    nouns = {
        part for category in categories for part in [category.target] if part.name in _RAISED_ATOMS
    }
    for seeker in sorted(functors):
        if (free or seeker.result is S) and not seeker.is_endocentric:
            slash, name = (
                (FORWARD, by.FORWARD_RAISING)
                if seeker.slash == BACKWARD
                else (BACKWARD, by.BACKWARD_RAISING)
            )
            for noun in sorted(filter(seeker.argument.accepts, nouns)):
                yield Step(functor(seeker.result, slash, seeker), name, (noun,))


def _results(category: Category) -> Iterator[Category]:
    while not category.is_atom:
        yield category
        category = category.result


def _combine(left: Category, right: Category, rule_set: RuleSet) -> Iterator[Step]:
    pair = (left, right)
    if PUNCT in pair:
        if right is not PUNCT:
            yield Step(right, by.LEFT_PUNCTUATION, pair)
        elif left is not PUNCT:
            yield Step(left, by.RIGHT_PUNCTUATION, pair)
        return
    if left is right is rule_set.compound:
        yield Step(left, by.COMPOUND, pair)
    if left is CONJ and right is not CONJ:
        yield Step(right, by.CONJUNCT, pair)
        yield Step(right, by.COORDINATION, (right, right))
    if left.slash == FORWARD and left.argument.accepts(right):
        yield Step(left.result, by.FORWARD_APPLICATION, pair)
    if right.slash == BACKWARD and right.argument.accepts(left):
        yield Step(right.result, by.BACKWARD_APPLICATION, pair)
    for primary, secondary, slash in ((left, right, FORWARD), (right, left, BACKWARD)):
        permitted = rule_set.composition == "free" or (
            rule_set.composition == "restricted"
            and primary.is_modifier
            and not secondary.is_modifier
        )
        if permitted and primary.slash == slash:
            yield from _compose(primary, secondary, raised=False)


def _compose(primary: Category, secondary: Category, raised: bool) -> Iterator[Step]:
    """B1, crossed or not: X/Y Y|Z => X|Z, and Y|Z X\\Y => X|Z."""
    if not secondary.is_atom and primary.argument.accepts(secondary.result):
        parent = functor(primary.result, secondary.slash, secondary.argument)
        if primary.slash == FORWARD:
            yield Step(parent, by.FORWARD_COMPOSITION, (primary, secondary), raised)
        else:
            yield Step(parent, by.BACKWARD_COMPOSITION, (secondary, primary), raised)
