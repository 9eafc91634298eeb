"""The option `subgrammars` of INDUCE cdg: named conditions, given in place or in a file."""

import re
from collections.abc import Iterator

from ...kb.cdg.subgrammars.cutting import Condition
from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError, QueryError
from ...kb.reporting import Reporter
from ...kb.store.clauses import parse_condition, runnable
from ...kb.store.database import scratch_session
from ...kb.store.session import Session
from ...kb.store.spelling import composed
from ...schema.public import public_views
from ..files.paths import file_source
from ..files.source import input_files
from ..files.text import read_text
from .cdg_text import NAME

_NAMED = re.compile(rf"\s*({NAME.pattern})\s*:(?![:\\/])(.*)", re.DOTALL)
_PIECE = re.compile(r"""'[^']*'|"[^"]*"|/\*(?s:.*?)\*/|--.*|#.*|[\w-]+?(?=--)|[\w-]+|\s|\S""")
_EXAMPLE = "as in date: lemma IN ('may', 'june')"


def read_conditions(
    given: str, encoding: str | None, reporter: Reporter
) -> tuple[list[Condition], list[InputFile]]:
    """The checked conditions, and their file. Text that starts with `name:` is not a path."""
    with scratch_session(reporter) as scratch:
        return _read(scratch, given, encoding)


def _read(
    scratch: Session, given: str, encoding: str | None
) -> tuple[list[Condition], list[InputFile]]:
    if _NAMED.match(composed(given)):
        return [_condition(scratch, text) for _, text in _definitions(composed(given))], []
    if re.search(r"(?i)=|\s(in|like)\s*[('\"]", given):
        raise QueryError(f"Each condition in subgrammars needs a name, {_EXAMPLE}.")
    source = file_source(given)
    conditions = []
    for line, text in _definitions(read_text(source, encoding, scratch.reporter)):
        try:
            conditions.append(_condition(scratch, text))
        except QueryError as error:
            raise InputError(source.name, line, str(error)) from None
    if not conditions:
        raise InputError(source.name, None, f"it has no conditions. Write one, {_EXAMPLE}")
    return conditions, input_files([source])


def _definitions(text: str) -> Iterator[tuple[int, str]]:
    """Each definition and its first line. It ends at a semicolon, or a line with a new name."""
    line, first, held = 1, 1, ""
    for found in _PIECE.finditer(text):
        piece = found[0]
        if piece == ";" or (piece == "\n" and _NAMED.match(text, found.end())):
            if held:
                yield first, held
            held = ""
        elif piece.startswith("/*"):
            held += " " if held else ""
        elif not piece.startswith(("--", "#")) and (held or piece.strip()):
            first = first if held else line
            held += piece
        line += piece.count("\n")
    if held:
        yield first, held


def _condition(scratch: Session, text: str) -> Condition:
    named = _NAMED.match(text)
    if not named or not named[2].strip():
        raise QueryError(f"Expected a name, a colon and a condition, {_EXAMPLE}.")
    name, sql = named[1], named[2].strip()
    columns = [column for column in public_views()["tokens"].columns if column != "corpus"]
    try:
        select = "FROM (SELECT * EXCLUDE (corpus) FROM tokens) AS tokens WHERE {}"
        sql = runnable(scratch, sql, parse_condition(sql), "tokens", columns, select.format)
    except QueryError as error:
        raise QueryError(f"In the condition of subgrammar {name}: {error}") from None
    return Condition(name, sql)
