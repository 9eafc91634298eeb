"""Measures of frequency and association. Those that run over counts are SQL expressions."""

from collections.abc import Iterable

import pyarrow as pa

from ..store.session import Session

Counts = tuple[float, float]


def share(part: float, whole: float) -> float | None:
    """The ratio. A metric with nothing to divide by has no value."""
    return part / whole if whole else None


def g_squared(*cells: tuple[str, str]) -> str:
    """The log-likelihood ratio, 2 Σ O ln(O / E), of cells given as (observed, expected)."""
    terms = (f"CASE WHEN {o} > 0 THEN ({o}) * ln(({o}) / ({e})) ELSE 0 END" for o, e in cells)
    return f"2 * ({' + '.join(terms)})"


def strength(a: str, b: str, c: str, d: str) -> str:
    """G² of the table of floats with rows (a, b) and (c, d); negative if a is below chance."""
    a, b, c, d = (f"({cell})" for cell in (a, b, c, d))
    margins = ((a, b, c), (b, a, d), (c, d, a), (d, c, b))
    cells = (
        (cell, f"({cell} + {row}) * ({cell} + {column}) / ({a} + {b} + {c} + {d})")
        for cell, row, column in margins
    )
    return f"sign({a} * {d} - {b} * {c}) * {g_squared(*cells)}"


def keyness(session: Session, pairs: Iterable[Counts], totals: Counts) -> dict[Counts, float]:
    """G² of each pair of frequencies in two texts; positive if the second rate is the higher."""
    distinct = list(set(pairs))
    columns = ([float(pair[side]) for pair in distinct] for side in (0, 1))
    session.keep(
        "pairs", {n: pa.array(c, pa.float64()) for n, c in zip("ab", columns, strict=True)}
    )
    first, second = (f"CAST({float(total)!r} AS DOUBLE)" for total in totals)
    rate = f"(a + b) / ({first} + {second})"
    measure = g_squared(("a", f"{rate} * {first}"), ("b", f"{rate} * {second}"))
    rows = session.rows(
        f"SELECT a, b, sign(b * {first} - a * {second}) * abs({measure}) FROM pairs"
    )
    return {(a, b): value for a, b, value in rows}
