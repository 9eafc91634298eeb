"""A context as it changes from one utterance to the next (sections 8.2 and 8.5.1)."""

import math
import re
from collections.abc import Iterable, Sequence
from itertools import count
from typing import NamedTuple

from ...corpus.words import fold_word
from ...errors import InputError, QueryError, did_you_mean
from ..analyzer.analysis import Analysis
from ..analyzer.analyzer import Analyzer, Outcome
from ..analyzer.options import SearchOptions
from ..analyzer.stacks import State
from .references import (
    ADDRESSEE,
    OTHER,
    SPEAKER,
    Context,
    Description,
    Entity,
    Reference,
    references,
)

MENTION, DECAY = 1.0, 0.5
"""What a referent gains by an utterance, and how much of that each later utterance leaves."""
OMISSIBLE = 0.1
"""The least salience of an omitted argument's referent."""
MOST_CANDIDATES = 20
# Two arguments of one utterance seldom have one referent.
_TAKEN = 0.1
# Keeps a wholly unsalient entity a candidate for an expression that names it.
_FLOOR = 0.01
# Below this a new referent is forgotten, so that a long dialogue does not slow down.
_FORGOTTEN = DECAY**100
# An unfinished stack may yet identify its omission with something expressed, as under control.
_UNFILLED_SO_FAR = math.log(1e-6)
_TURN = re.compile(r"\s*\*?([^:>]+?)\s*(?:>\s*([^:>]+?)\s*)?:\s+(?=\S)")
_TURN_COMMENT = re.compile(r"#\s*(speaker|addressee)(?:_id)?\s*=\s*(\S.*?)\s*$")


class Candidate(NamedTuple):
    """A possible referent. The scores of one reference's candidates sum to 1."""

    entity: Entity
    score: float
    new: bool = False


class Resolution(NamedTuple):
    """A reference with its candidates, best first."""

    reference: Reference
    paths: list[str]
    """The bindings that it fills; the first is the others' `same_as`."""
    candidates: list[Candidate]

    @property
    def roles(self) -> list[str]:
        """The names of the roles that it fills."""
        return sorted({path.rpartition(".")[2] for path in self.paths if "." in path})


class Dialogue:
    """The entities, their salience and the two participants, as of the next utterance."""

    def __init__(self, context: Context, analyzer: Analyzer) -> None:
        self._analyzer = analyzer
        self._ontology = analyzer.grammar.ontology
        self._ancestors = analyzer.templates.ancestors
        for entity in context.entities:
            for type in entity.types:
                if type not in self._ancestors:
                    cause = f"the grammar's ontology has no type {type}."
                    raise InputError(*entity.place, cause + did_you_mean(type, self._ontology))
        self._context = context
        self._names = {fold_word(entity.name): entity.name for entity in context.entities}
        self.restart()

    def restart(self) -> None:
        """Forget all that was said."""
        self._entities = {entity.name: entity for entity in self._context.entities}
        self._activation: dict[str, float] = {}
        self.speaker, self.addressee = self._context.speaker, self._context.addressee

    def take_turn(self, text: str, comments: Iterable[str] = ()) -> str:
        """Heed `# speaker = a` comments and a leading `a > b:`, and give the text without it."""
        named = {found[1]: found[2] for line in comments if (found := _TURN_COMMENT.match(line))}
        if (turn := _TURN.match(text)) and (turn[2] or fold_word(turn[1]) in self._names):
            named |= {"speaker": turn[1]} | ({"addressee": turn[2]} if turn[2] else {})
            text = text[turn.end() :]
        for part, name in named.items():
            if fold_word(name) not in self._names:
                hint = did_you_mean(name, self._names.values())
                raise QueryError(f"The {part} of {text!r}, {name}, is not in the context.{hint}")
            named[part] = self._names[fold_word(name)]
        if named.get("speaker", self.speaker) != self.speaker:
            self.speaker, self.addressee = named["speaker"], self.speaker or self.addressee
        self.addressee = named.get("addressee", self.addressee)
        return text

    def understand(
        self, text: str, options: SearchOptions
    ) -> tuple[Outcome, list[list[Resolution]]]:
        """The analyses that the context allows, with their referents. The best one is kept."""
        semantic = self._analyzer.scorer
        blocked: list[Reference] = []
        fillable: dict[Description, bool] = {}

        def unfilled(reference: Reference) -> bool:
            if reference.description not in fillable and not reference.span:
                fillable[reference.description] = bool(self._matching(reference))
            return not reference.span and not fillable[reference.description]

        def score(state: State) -> float:
            found = (r for item in state.items for r in references(item, self._analyzer.templates))
            missing = next(filter(unfilled, found), None)
            if missing and state.below is None and state.is_complete:
                blocked.append(missing)
                return -math.inf
            return (semantic(state) if semantic else 0.0) + (_UNFILLED_SO_FAR if missing else 0.0)

        outcome = self._analyzer.analyze(text, options, score)
        if blocked and not outcome.analyses and not outcome.limit_reached:
            _, wanted, construction, constituent, _ = blocked[0]
            needs = " ".join(filter(None, (wanted.type, wanted.participant, *wanted.features)))
            outcome.explanation = (
                f"No analysis fits the context: {construction} omits {constituent}, and no"
                f" salient {needs or 'entity'} can fill it."
            )
        resolved = [self._resolve(analysis) for analysis in outcome.analyses]
        self._remember(resolved[0] if resolved else [])
        return outcome, resolved

    def _salience(self, entity: Entity) -> float:
        return entity.salience + self._activation.get(entity.name, 0.0)

    def _matching(self, reference: Reference) -> list[Entity]:
        """The entities that a reference could mean."""
        wanted, present = reference.description, (self.speaker, self.addressee)
        named = {SPEAKER: self.speaker, ADDRESSEE: self.addressee}.get(wanted.participant or "")
        return [
            entity
            for entity in ([self._entities[named]] if named else self._entities.values())
            if (reference.span or entity.name in present or self._salience(entity) >= OMISSIBLE)
            and not (wanted.participant == OTHER and entity.name in present)
            and self._fits(entity, wanted)
        ]

    def _fits(self, entity: Entity, wanted: Description) -> bool:
        """It must have the type, and may lack a feature, but not have a rival of it."""
        types = {above for type in entity.types for above in self._ancestors.get(type, (type,))}
        return (wanted.type is None or wanted.type in types) and not any(
            feature not in types and self._parents(feature) & self._parents(type)
            for feature in wanted.features
            for type in types
        )

    def _parents(self, type: str) -> set[str]:
        return set(self._ontology[type].parents if type in self._ontology else ())

    def _resolve(self, analysis: Analysis) -> list[Resolution]:
        """Expressed references choose first, and then those with the fewest candidates."""
        found = [
            (reference, self._matching(reference), _paths(analysis, number, reference.slot))
            for number, root in enumerate(analysis.roots)
            for reference in references(root, self._analyzer.templates)
        ]
        taken: set[str] = set()
        ranked: dict[Reference, list[Candidate]] = {}
        for reference, entities, _ in sorted(found, key=lambda f: (not f[0].span, len(f[1]))):
            ranked[reference] = self._ranked(reference, entities, taken)
            taken.update(best.entity.name for best in ranked[reference][:1])
        return [Resolution(reference, paths, ranked[reference]) for reference, _, paths in found]

    def _ranked(
        self, reference: Reference, entities: Sequence[Entity], taken: set[str]
    ) -> list[Candidate]:
        weighted = [
            Candidate(e, max(self._salience(e), _FLOOR) * (_TAKEN if e.name in taken else 1))
            for e in entities
        ]
        wanted = reference.description
        may_be_new = reference.span and wanted.participant not in (SPEAKER, ADDRESSEE)
        if may_be_new and (wanted.indefinite or not entities):
            names = (f"{(wanted.type or '@entity')[1:]}-{number}" for number in count(1))
            name = next(n for n in names if n not in self._entities and n not in taken)
            entity = Entity(name, tuple(filter(None, (wanted.type, *wanted.features))))
            weighted.append(Candidate(entity, MENTION + sum(c.score for c in weighted), True))
        best = sorted(weighted, key=lambda candidate: -candidate.score)[:MOST_CANDIDATES]
        total = sum(candidate.score for candidate in best)
        return [candidate._replace(score=candidate.score / total) for candidate in best]

    def _remember(self, resolutions: Iterable[Resolution]) -> None:
        self._activation = {name: level * DECAY for name, level in self._activation.items()}
        for entity in dict.fromkeys(r.candidates[0].entity for r in resolutions if r.candidates):
            self._entities[entity.name] = entity
            self._activation[entity.name] = self._activation.get(entity.name, 0.0) + MENTION
        for name in [name for name, level in self._activation.items() if level < _FORGOTTEN]:
            del self._activation[name]
            if name not in self._names.values():
                del self._entities[name]


def _paths(analysis: Analysis, number: int, slot: int) -> list[str]:
    """The paths of an analysis's bindings that lead to a slot of one of its roots."""
    root, meaning = analysis.roots[number], f"m{number + 1}" if number else "m"
    return [
        path
        for path in analysis.bindings
        if (steps := path.split("."))[0] == meaning
        and root.structure.follow(root.root, "m", *steps[1:]) == slot
    ]
