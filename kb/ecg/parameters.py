"""A grammar's parameters (section 7.3.2): as rows, and as the analyzer takes them."""

from collections import defaultdict
from collections.abc import Iterable

from ..session import Session
from .analyzer.analyzer import Analyzer
from .analyzer.backbone import Parameters, Slot
from .analyzer.semantics import SemanticFactor, SemanticParameters
from .definitions import DEFAULT_FIT, EXPRESSED, FILLER, FIT, LOCAL, Grammar, Parameter
from .stored import parameter_rows, read_parameter_rows, record_digest, store_rows


def store_parameters(
    session: Session, object_id: int, syntactic: Parameters, semantic: SemanticParameters
) -> None:
    """Replace the parameters of a grammar whose other rows are already written."""
    for table in ("ecg_parameters", "ecg_digests"):
        session.execute(f"DELETE FROM _store.{table} WHERE object_id = ?", object_id)
    store_rows(session, object_id, {"ecg_parameters": parameter_rows(listed(syntactic, semantic))})
    record_digest(session, object_id)


def read_parameters(session: Session, object_id: int) -> tuple[Parameters, SemanticParameters]:
    """The parameters of a stored grammar."""
    return tabulated(read_parameter_rows(session, object_id))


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


def weighted_analyzer(resolved: Grammar, fillers: Iterable[tuple[str, str, str]]) -> Analyzer:
    """An analyzer that applies all of the grammar's parameters."""
    syntactic, semantic = tabulated(resolved.parameters)
    analyzer = Analyzer(resolved, fillers, syntactic)
    if semantic.fits:
        analyzer.scorer = SemanticFactor(analyzer, semantic)
    return analyzer
