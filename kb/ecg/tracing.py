"""PARSE with trace = true: a sentence's trace as rows, and as a drawing."""

from collections.abc import Iterator
from functools import partial

from ..result import Result
from ..store.session import Session
from .analyzer.analyzer import Analyzer
from .analyzer.trace import Word, trace
from .options import ParseOptions
from .pictures import sentence_pictures
from .stored import small_table

_COLUMNS = {
    "position": "INTEGER", "word": "VARCHAR", "rank": "INTEGER", "interpretation": "VARCHAR",
    "roles": "VARCHAR", "probability": "DOUBLE", "entropy": "DOUBLE", "entropy_change": "DOUBLE",
    "surprisal": "DOUBLE",
}  # fmt: skip


def trace_sentence(
    session: Session, analyzer: Analyzer, text: str, options: ParseOptions
) -> Result:
    """A row for each live interpretation after each word."""
    with session.reporter.task("Tracing"):
        found = trace(analyzer, text, options)
    for note in found.notes:
        session.reporter.note(note)
    rows = [
        (position, word.text, rank, *one, word.entropy, word.entropy_change, word.surprisal)
        for position, word in enumerate(found.words, 1)
        for rank, one in enumerate(word.interpretations, 1)
    ]
    drawing = "\n\n".join(
        "\n".join(_lines(position, word, options)) for position, word in enumerate(found.words, 1)
    )
    table = small_table(session, _COLUMNS, rows)
    shown = drawing if drawing and options.output != "rows" else None
    return Result(
        table, drawing=shown, pictures=partial(sentence_pictures, analyzer, text, options)
    )


def _lines(position: int, word: Word, options: ParseOptions) -> Iterator[str]:
    yield (
        f'Word {position}, "{word.text}": entropy {word.entropy:.3f}'
        f" ({word.entropy_change:+z.3f}), surprisal {word.surprisal:z.3f}"
    )
    shown = word.interpretations[: None if options.output == "full" else options.best]
    for stack, roles, probability in shown:
        yield f"  {probability:.3f}  {stack}"
        if roles:
            yield f"         {roles}"
    if more := len(word.interpretations) - len(shown):
        yield f"  and {more:,} more"
