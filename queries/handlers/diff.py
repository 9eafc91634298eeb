"""DIFF."""

import pyarrow as pa

from ...kb.comparison import diff
from ...kb.result import Result, metric_result
from ...kb.store.garbage import without_collection
from ...kb.store.session import Session
from ..language.statements import Diff
from .operands import comparison_of, opened


@without_collection()
def run_diff(session: Session, statement: Diff) -> Result:
    """What changed from the first grammar to the second."""
    options = diff.DiffOptions.parse(statement.options, "DIFF")
    with opened(session, statement.first) as first, opened(session, statement.second) as second:
        comparison = comparison_of(first, second, options)
        changes = diff.changes(comparison)
        if options.summary:
            result = metric_result(diff.summary(comparison, changes))
        else:
            shown = changes[: statement.limit]
            result = Result(_table(shown, options.figures), legend=comparison.legend(shown))
    result.differences = len(changes)
    return result


def _table(changes: list[diff.Change], figures: bool) -> pa.Table:
    findings = [change.finding for change in changes]
    texts = {
        "change": [change.change for change in changes],
        "kind": [change.kind for change in changes],
        "item": [finding.label for finding in findings],
        "detail": [finding.detail for finding in findings],
    }
    numbers = {
        "frequency_a": [finding.frequencies[0] for finding in findings],
        "frequency_b": [finding.frequencies[1] for finding in findings],
        "keyness": [finding.keyness for finding in findings],
    }
    return pa.table(
        {name: pa.array(values, pa.string()) for name, values in texts.items()}
        | {name: pa.array(values, pa.float64()) for name, values in numbers.items() if figures}
    )
