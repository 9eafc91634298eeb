"""The one rule for a metric that divides: with nothing to measure, it has no value."""


def share(part: float, whole: float) -> float | None:
    """The ratio; None if there is no whole."""
    return part / whole if whole else None
