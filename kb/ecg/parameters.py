"""A grammar's parameters (section 7.3.2): as rows, and as the analyzer takes them."""

from collections import defaultdict
from collections.abc import Iterable

from .analyzer.backbone import Parameters, Slot
from .analyzer.semantics import SemanticParameters
from .definitions import DEFAULT_FIT, EXPRESSED, FILLER, FIT, LOCAL, Parameter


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
