"""Tokenised Parquet: a row for each token, with the columns of the view `tokens`."""

import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from itertools import groupby
from operator import itemgetter
from typing import Any

import numpy as np
import pyarrow as pa

from ...kb.corpus.sentence import Rejected, Sentence
from ...kb.corpus.stored import ExternalCorpus
from ...kb.errors import InputError
from ...kb.reporting import Advance
from ..files.source import Source
from ..formats import SIGNATURE, CorpusFile, CorpusFormat, Reject
from .blocks import MalformedError, lemma_column, optional_column, parse_heads, quoted

_REQUIRED = ("sentence_id", "position", "form")
_FIELDS = {
    "lemma": "lemmas", "upos": "upos", "xpos": "xpos", "feats": "feats", "deprel": "deprels",
    "deps": "deps", "misc": "misc",
}  # fmt: skip
_NUMBERS = ("sentence_id", "position")
_SCHEMA = pa.schema(
    (name, pa.int64() if name in _NUMBERS else pa.string())
    for name in (*_REQUIRED, "head", *_FIELDS)
)
_PARQUET_START = b"PAR1\x15"
_TEXT_TYPES = {"null", "string", "large_string", "string_view", "binary", "large_binary"}
_NO_HEAD = (None, "", "nan")
_BREAK = re.compile(r"[\t\n\r\0]")
_PAGE_ROWS = 100_000
# 2^64 over the golden ratio, whose multiples spread evenly.
_SPREAD = np.uint64(0x9E3779B97F4A7C15)


def read(file: CorpusFile) -> Iterator[Sentence]:
    """The sentences of a file in which each sentence's rows stand together."""
    yield from _sentences(_pages(file.source), file.name, file.reject)
    file.advance(file.source.size)


def sample(
    name: str, sources: Sequence[Source], tokens: int, advance: Advance
) -> tuple[ExternalCorpus, Iterator[Sentence]]:
    """The files as one corpus, and whole sentences from all over it, about `tokens` in all."""
    total, columns = 0, set()
    for source in sources:
        with _opened(source) as file:
            total += file.metadata.num_rows
            columns.add(_columns(source, file.schema_arrow))
    if len(columns) > 1:
        raise InputError(name, None, "its files do not all have the same columns")
    highest = np.uint64(min(2**64 * tokens // max(total, 1), 2**64 - 1))
    kept, sentences = [], 0
    for source in sources:
        for page in _pages(source):
            numbers = page["sentence_id"].fill_null(0).to_numpy().astype(np.uint64)
            kept.append(page.filter(numbers * _SPREAD <= highest))
            sentences += int((page["position"].fill_null(0).to_numpy() == 1).sum())
        advance(source.size)
    if not sum(map(len, kept)):
        cause = "no sentence fell into the sample; raise sample" if total else "it has no rows"
        raise InputError(name, None, cause)
    rows = pa.Table.from_batches(kept).sort_by("sentence_id")
    corpus = ExternalCorpus(name, tuple(s.path for s in sources), columns.pop(), sentences)

    def stop(rejected: Rejected) -> None:
        raise InputError(name, None, rejected.reason)

    return corpus, _sentences(rows.to_batches(_PAGE_ROWS), name, stop)


@contextmanager
def _opened(source: Source) -> Iterator[Any]:
    import pyarrow.parquet

    with source.open() as stream:
        try:
            yield pyarrow.parquet.ParquetFile(stream)
        except (pa.ArrowException, OSError, UnicodeError) as error:
            raise InputError(source.name, None, f"it cannot be read as Parquet: {error}") from None


def _columns(source: Source, schema: pa.Schema) -> tuple[str, ...]:
    for name in schema.names:
        if name.lower() in _SCHEMA.names and name.lower() not in schema.names:
            raise InputError(source.name, None, f"the column {name} must be named {name.lower()}")
    if missing := [name for name in _REQUIRED if name not in schema.names]:
        cause = f"a Parquet corpus needs the columns {', '.join(_REQUIRED)}"
        raise InputError(source.name, None, f"{cause}, and this lacks {', '.join(missing)}")
    for field in schema:
        if fault := _column_fault(field, schema):
            raise InputError(source.name, None, f"the column {field.name} {fault}")
    return tuple(name for name in _SCHEMA.names if name in schema.names)


def _column_fault(field: pa.Field, schema: pa.Schema) -> str | None:
    if field.name not in _SCHEMA.names:
        return None
    kind = field.type.value_type if pa.types.is_dictionary(field.type) else field.type
    if schema.names.count(field.name) > 1:
        return "occurs twice"
    if field.name in _NUMBERS:
        return None if pa.types.is_integer(kind) else f"must hold whole numbers, not {kind}"
    if field.name == "head":
        return f"must hold one number a row, not {kind}" if pa.types.is_nested(kind) else None
    # Data sets often number their tags, and the numbers would pass for tags unnoticed.
    return None if str(kind) in _TEXT_TYPES else f"must hold text, not {kind}"


def _pages(source: Source) -> Iterator[pa.RecordBatch]:
    with _opened(source) as file:
        columns = _columns(source, file.schema_arrow)
        schema = pa.schema(map(_SCHEMA.field, columns))
        for page in file.iter_batches(_PAGE_ROWS, columns=columns):
            yield page.select(columns).cast(schema)


def _rows(pages: Iterable[pa.RecordBatch]) -> Iterator[tuple[Any, ...]]:
    for page in pages:
        found, absent = page.to_pydict(), [None] * len(page)
        yield from zip(*(found.get(name, absent) for name in _SCHEMA.names), strict=True)


def _sentences(pages: Iterable[pa.RecordBatch], source: str, reject: Reject) -> Iterator[Sentence]:
    # Parquet has no lines, so rows stand in for them.
    line = 1
    for number, group in groupby(_rows(pages), itemgetter(0)):
        rows = sorted(group, key=lambda row: row[1] or 0)
        try:
            yield _sentence(rows, source)
        except MalformedError as error:
            text = " ".join(row[2] or "" for row in rows)
            reject(Rejected(source, line, f"sentence {number}: {error.cause}", text))
        line += len(rows)


def _sentence(rows: list[tuple[Any, ...]], source: str) -> Sentence:
    numbers, positions, forms, heads, *annotations = zip(*rows, strict=True)
    if numbers[0] is None or not all(forms):
        raise MalformedError(0, "every row needs a sentence_id and a form")
    if positions != tuple(range(1, len(rows) + 1)):
        cause = "its positions do not run 1, 2, 3, ...; keep its rows together, under an id"
        raise MalformedError(0, f"{cause} of its own")
    sentence = Sentence(_as_text(forms, "form"), source)
    sentence.heads = parse_heads(["_" if head in _NO_HEAD else head for head in heads], positions)
    for (name, field), values in zip(_FIELDS.items(), annotations, strict=True):
        if any(values):
            cells = _as_text([value or "_" for value in values], name)
            column = lemma_column(forms, cells) if name == "lemma" else optional_column(cells)
            setattr(sentence, field, column)
    return sentence


def _as_text(values: Sequence[str], name: str) -> list[str]:
    """Values as a text file gives them: in NFC, and with nothing that would end a cell."""
    joined = " ".join(values)
    if not joined.isprintable() and (broken := next(filter(_BREAK.search, values), None)):
        raise MalformedError(0, f"the {name} {quoted(broken)} holds a tab, line end or zero byte")
    return list(values) if joined.isascii() else [unicodedata.normalize("NFC", v) for v in values]


FORMAT = CorpusFormat(
    name="parquet",
    extensions=(".parquet",),
    recognises=lambda sample: SIGNATURE * sample.head.startswith(_PARQUET_START),
    read=read,
    richness=5,
)
