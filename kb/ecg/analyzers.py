"""The analyzers of stored grammars, kept between statements, and their parameters (7.3.2)."""

from collections import defaultdict
from collections.abc import Iterable

from ..store.catalog import Stored
from ..store.session import Session
from .analyzer.analyzer import Analyzer
from .analyzer.backbone import Parameters, Slot
from .analyzer.semantics import SemanticFactor, SemanticParameters
from .definitions import DEFAULT_FIT, EXPRESSED, FILLER, FIT, LOCAL, Parameter
from .stored import read_fillers, read_resolved, stored_digest


def listed(syntactic: Parameters, semantic: SemanticParameters) -> list[Parameter]:
    """One row for each probability."""
    rows = [
        Parameter(kind, *slot, "", chance)
        for slot, chances in sorted(syntactic.locality.items())
        for kind, chance in zip((EXPRESSED, LOCAL), chances, strict=True)
    ]
    rows += [
        Parameter(FILLER, *slot, filler, chance)
        for slot, fillers in sorted(syntactic.fillers.items())
        for filler, chance in sorted(fillers.items())
    ]
    rows += [
        Parameter(FIT, frame, role, filler, fit)
        for (frame, filler, role), fit in sorted(semantic.fits.items())
    ]
    if semantic.default != SemanticParameters.default:
        rows.append(Parameter(DEFAULT_FIT, "", "", "", semantic.default))
    return rows


def tabulated(rows: Iterable[Parameter]) -> tuple[Parameters, SemanticParameters]:
    """The inverse of `listed`."""
    locality: defaultdict[Slot, dict[str, float]] = defaultdict(dict)
    fillers: defaultdict[Slot, dict[str, float]] = defaultdict(dict)
    fits, default = {}, SemanticParameters.default
    for kind, owner, role, filler, chance, _ in rows:
        if kind == FILLER:
            fillers[owner, role][filler] = chance
        elif kind == FIT:
            fits[owner, filler, role] = chance
        elif kind == DEFAULT_FIT:
            default = chance
        else:
            locality[owner, role][kind] = chance
    pairs = {slot: (own.get(EXPRESSED, 1.0), own.get(LOCAL, 1.0)) for slot, own in locality.items()}
    return Parameters(pairs, dict(fillers)), SemanticParameters(fits, default)


_KEPT_ANALYZERS = 4
_analyzers: dict[str, Analyzer] = {}
"""By the digest of their rows, the least recently used first."""


def analyzer_of(session: Session, grammar: Stored) -> Analyzer:
    """The analyzer built from a grammar's rows."""
    digest = stored_digest(session, grammar.id)
    analyzer = _analyzers.pop(digest, None) or _built(session, grammar)
    _analyzers[digest] = analyzer
    for old in list(_analyzers)[:-_KEPT_ANALYZERS]:
        _analyzers.pop(old, None)
    return analyzer


def _built(session: Session, grammar: Stored) -> Analyzer:
    with session.reporter.task("Preparing the grammar"):
        resolved = read_resolved(session, grammar.id)
        syntactic, semantic = tabulated(resolved.parameters)
        analyzer = Analyzer(resolved, read_fillers(session, grammar.id), syntactic)
    if semantic.fits:
        analyzer.scorer = SemanticFactor(analyzer, semantic)
    return analyzer
