"""The default method: nouns project phrases, in the word order that the pair matrix shows.

A noun gathers adjectives, then numerals, then determiners, and an adposition takes the result.
The corpus decides on which side each of them stands, which pairs of tags link, and which
sequences are rules. No tree or head is read.
"""

import math
import re
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass

from .matrix import LEFT, RIGHT, Catenae, PairMatrix, Tags
from .roles import Role, Roles
from .rules import Rule

_LAYERS = (Role.DETERMINER, Role.NUMERAL, Role.ADJECTIVE)
_ENCLOSED = [("D", "R"), ("D", "V"), ("R", "V"), ("A", "V"), ("V", "A"), ("V", "N")]
# A modifier also stands on its rarer side if it is this many times likelier there than by chance.
_SECOND_SIDE_LIFT = 1.3


@dataclass(frozen=True)
class WordOrder:
    """The roles that come before a noun and after it, from the outside in, as letters."""

    before: str
    after: str
    prepositions: bool
    noun_last: bool
    """Whether the last noun of a compound is its head."""

    @classmethod
    def learn(cls, matrix: PairMatrix, roles: Roles) -> "WordOrder":
        """Compare how often each role precedes and follows a noun."""
        tags = {role: {tag for tag in roles if roles[tag] == role} for role in Role}
        totals = {role: sum(matrix.frequencies[tag] for tag in tags[role]) for role in Role}
        nouns, leanings = tags[Role.NOUN], matrix.leanings()
        before = after = ""
        for role in _LAYERS:
            ahead, behind = matrix.count(tags[role], nouns), matrix.count(nouns, tags[role])
            chance = totals[role] * totals[Role.NOUN] / matrix.frequencies.total()
            both = role == Role.ADJECTIVE and min(ahead, behind) > _SECOND_SIDE_LIFT * chance
            before += role if both or ahead >= behind else ""
            after += role if both or ahead < behind else ""
        # Nouns stand on both sides of an adposition, but a preposition seldom ends a clause.
        leaning = sum(leanings[tag] for tag in tags[Role.ADPOSITION])
        prepositions = leaning > 0 if leaning else _faces_right(matrix, tags)
        return cls(before, after, prepositions, Role.ADJECTIVE not in after)

    def links(self) -> dict[tuple[str, str], str]:
        """The pairs of roles that a phrase can hold, with the end that heads each."""
        links: dict[tuple[str, str], str] = {}
        for side, end in ((self.after, LEFT), (self.before, RIGHT)):
            outward = side + Role.NOUN
            pairs: list[tuple[str, str]] = [
                (a, b) for at, a in enumerate(side) for b in outward[at:]
            ]
            if Role.ADJECTIVE in side:
                pairs += _ENCLOSED if end == RIGHT else []
            if Role.DETERMINER in side and end == RIGHT:
                pairs += [(Role.PRONOUN, inner) for inner in outward[1:]]
            for outer, inner in pairs:
                links[(outer, inner) if end == RIGHT else (inner, outer)] = end
        links["R", "A"] = RIGHT
        if Role.ADJECTIVE in self.before:
            links |= dict.fromkeys([("O", "R"), ("Q", "R")], RIGHT)
        links["N", "N"] = RIGHT if self.noun_last else LEFT
        if Role.ADJECTIVE in self.after:
            links["N", "R"] = LEFT
        if self.noun_last:
            links |= dict.fromkeys([("N", "L"), ("L", "N"), ("L", "A"), ("L", "Q")], RIGHT)
        if self.prepositions:
            return links | {("P", edge): LEFT for edge in self.before + "NOR"}
        return links | {(edge, "P"): RIGHT for edge in self.after + "NO"}

    def shape(self) -> re.Pattern[str]:
        """The roles of one phrase. The group `inner` is all of it but the adposition."""
        layers = {"Q": "Q*", "A": "(?:R?A)*", "D": "D*"}
        modifiers = "".join(layers[role] for role in self.before if role != Role.DETERMINER)
        opening = modifiers
        if Role.DETERMINER in self.before:
            # Only a determiner shows that a participle is inside the phrase.
            enclosed = "(?:R?[AV])*" if Role.ADJECTIVE in self.before else ""
            opening = f"(?:D+Q*{enclosed}|O?{modifiers})"
        possessors = f"(?:N+L{modifiers})*" if self.noun_last else ""
        closing = "".join(layers[role] for role in reversed(self.after))
        nominal = f"{opening}{possessors}(?P<noun>N+){closing}|D*Q+|O"
        if self.prepositions:
            return re.compile(f"P?(?P<inner>{nominal})|RA")
        return re.compile(f"(?P<inner>{nominal})P?|RA")


def _faces_right(matrix: PairMatrix, tags: Mapping[Role, set[str]]) -> bool:
    """Where no adposition is at an edge: whether they come before determiners and nouns."""
    nominal = tags[Role.NOUN] | tags[Role.DETERMINER] | tags[Role.PRONOUN] | tags[Role.ADJECTIVE]
    adpositions = tags[Role.ADPOSITION]
    return matrix.count(adpositions, nominal) >= matrix.count(nominal, adpositions)


def role_pairs(matrix: PairMatrix, roles: Roles, order: WordOrder, min_pair_freq: int) -> Catenae:
    """The frequent pairs whose roles link in this word order.

    A pair's count is averaged with the count that its roles predict, which varies less from one
    sample to the next.
    """
    links = order.links()
    linked = {
        (left, right): (roles[left], roles[right])
        for left, right in matrix.cells
        if (roles.get(left, ""), roles.get(right, "")) in links
    }
    role_totals: Counter[Role] = Counter()
    link_totals: Counter[tuple[Role, Role]] = Counter()
    for tag, role in roles.items():
        role_totals[role] += matrix.frequencies[tag]
    for pair, link in linked.items():
        link_totals[link] += matrix.cells[pair].frequency
    catenae = {}
    for pair, link in linked.items():
        shares = (matrix.frequencies[tag] / role_totals[roles[tag]] for tag in pair)
        expected = link_totals[link] * math.prod(shares)
        if math.ceil((matrix.cells[pair].frequency + expected) / 2) >= min_pair_freq:
            catenae[pair] = links[link]
    return catenae


def project_rules(
    runs: Mapping[Tags, int], roles: Roles, order: WordOrder, max_words: int, min_freq: int
) -> dict[Tags, Rule]:
    """Cut runs of catena-pairs into maximal projections, and keep the frequent ones."""
    shape = order.shape()
    rules: dict[Tags, Rule] = {}
    counts: Counter[Tags] = Counter()
    for run, count in sorted(runs.items()):
        for found in shape.finditer("".join(roles[tag] for tag in run)):
            start, stop = found.span()
            first, end = found.span("inner") if found["inner"] else (start, stop)
            head = end - 1
            if found["noun"]:
                head = found.end("noun") - 1 if order.noun_last else found.start("noun")
            phrases = {run[first:end]: Rule(head - first)}
            if (first, end) != (start, stop):
                adposition = 0 if order.prepositions else stop - start - 1
                phrases[run[start:stop]] = Rule(adposition, (first - start, end - start))
            for tags, rule in phrases.items():
                rules.setdefault(tags, rule)
                counts[tags] += count
    return {
        tags: rule
        for tags, rule in rules.items()
        if 2 <= len(tags) <= max_words and counts[tags] >= min_freq
    }
