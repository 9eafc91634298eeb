"""Frame annotations, and how well an analysis predicts their core arguments."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple

from ...corpus.words import fold_word
from ...errors import InputError, did_you_mean
from ...reporting import Reporter
from ..analyzer.analysis import Analysis
from ..analyzer.analyzer import Analyzer
from ..analyzer.semantics import SemanticFactor, SemanticParameters
from ..definitions import Grammar, Place
from ..inheritance import Lattices


class Annotation(NamedTuple):
    """One core argument of an utterance. The filler is its words, or an @type."""

    sentence_id: int
    frame: str
    role: str
    filler: str
    place: Place = Place()


class Argument(NamedTuple):
    """A core role that an analysis fills."""

    frame: str
    role: str
    type: str
    phrases: frozenset[str]
    """The words of each construct that means the filler, from its head to its whole phrase."""


class Matcher:
    """Compares analyses with annotations. A role is core if any annotation gives it its frame."""

    def __init__(self, analyzer: Analyzer, annotations: Collection[Annotation]) -> None:
        self._ancestors = analyzer.templates.ancestors
        self._split = analyzer.lexicon.split
        self._factor = SemanticFactor(analyzer, SemanticParameters())
        self._core = {(annotation.frame, annotation.role) for annotation in annotations}

    def arguments(self, analysis: Analysis, words: Sequence[str]) -> list[Argument]:
        """The core arguments that an analysis predicts."""
        phrases: dict[tuple[int, int], frozenset[str]] = {}
        for root in analysis.roots:
            spans = defaultdict(list)
            for construct in root.walk():
                meaning = root.structure.follow(construct.root, "m")
                spans[meaning].append((construct.start, construct.end))
            spans.pop(None, None)
            for alike in spans.values():
                texts = frozenset(caseless(" ".join(words[start:end])) for start, end in alike)
                for span in alike:
                    phrases[span] = phrases.get(span, frozenset()) | texts
        return [
            Argument(f.frame, f.role, f.filler, phrases.get((f.start, f.end), frozenset()))
            for stack in analysis.state.stacks
            for f in self._factor.semspecs(stack)[0].fillings
            if any((frame, f.role) in self._core for frame in self._above(f.frame))
        ]

    def correct(self, predicted: Sequence[Argument], gold: Sequence[Annotation]) -> int:
        """The size of the largest one-to-one matching, found by augmenting paths."""
        fitting = [[n for n, a in enumerate(predicted) if self.agree(a, row)] for row in gold]
        taken: dict[int, int] = {}

        def seat(row: int, tried: set[int]) -> bool:
            for number in fitting[row]:
                if number not in tried:
                    tried.add(number)
                    if number not in taken or seat(taken[number], tried):
                        taken[number] = row
                        return True
            return False

        return sum(seat(row, set()) for row in range(len(gold)))

    def agree(self, argument: Argument, row: Annotation) -> bool:
        """An annotation may name a more general frame or type than the grammar (footnote 11)."""
        if row.role != argument.role or row.frame not in self._above(argument.frame):
            return False
        if row.filler.startswith("@"):
            return row.filler in self._above(argument.type)
        return caseless(" ".join(self._split(row.filler))) in argument.phrases

    def _above(self, type: str) -> Collection[str]:
        return self._ancestors.get(type, (type,))


def caseless(text: str) -> str:
    """Text as fillers are compared: folded as words are, and with ß as ss besides."""
    return fold_word(text).casefold()


def check_names(annotations: Sequence[Annotation], grammar: Grammar, reporter: Reporter) -> None:
    """Annotations may go beyond a grammar, and then count as missed; but not all of them."""
    lattice = Lattices(grammar).schemas
    roles: defaultdict[str, set[str]] = defaultdict(set)
    for name, schema in grammar.schemas.items():
        for frame in lattice.ancestors(name):
            roles[frame].update(member.name for member in schema.members)
    types = set(grammar.ontology)
    faults = [(row.place, cause) for row in annotations if (cause := _fault(row, roles, types))]
    if faults:
        (source, line), cause = faults[0]
        if len(faults) == len(annotations):
            raise InputError(source, line, f"no annotation fits the grammar: {cause}")
        reporter.note(
            f"Annotations that no analysis can match: {len(faults):,}."
            f" The first is in {source}, line {line}: {cause}"
        )


def _fault(row: Annotation, roles: Mapping[str, set[str]], types: set[str]) -> str | None:
    if row.frame not in roles:
        return f"there is no schema {row.frame}.{did_you_mean(row.frame, roles)}"
    if row.role not in roles[row.frame]:
        hint = did_you_mean(row.role, sorted(roles[row.frame]))
        return f"{row.frame} has no role {row.role}.{hint}"
    if row.filler.startswith("@") and row.filler not in types:
        return f"the ontology has no {row.filler}.{did_you_mean(row.filler, sorted(types))}"
    return None
