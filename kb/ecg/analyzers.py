"""The analyzers of stored grammars, kept between statements."""

from ..store.catalog import Stored
from ..store.session import Session
from .analyzer.analyzer import Analyzer
from .analyzer.semantics import SemanticFactor
from .parameters import tabulated
from .stored import read_fillers, read_resolved, stored_digest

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
