"""Word vectors in the word2vec text and binary formats, and in GloVe's. Nothing is unpickled."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Callable, Container, Iterator
from typing import TYPE_CHECKING

from ...kb.corpus.sentence import InputFile
from ...kb.corpus.words import fold_word
from ...kb.errors import InputError
from ...kb.reporting import Advance, Reporter, SilentReporter
from ..corpora.blocks import quoted
from ..files.encodings import is_binary, marked_encoding
from ..files.paths import find_sources, list_names
from ..files.source import Source, input_files
from ..files.text import read_lines

if TYPE_CHECKING:
    import numpy as np
    from numpy.typing import NDArray

_HEADER = re.compile(r"\s*([0-9]{1,12})[ \t]+([1-9][0-9]{0,5})\s*")
_TEXT_ROW = re.compile(rb"\s*\S+[ \t]+[-+.0-9][ -~\t]*(\r|\n|$)")
_MAX_WORD_BYTES = 10_000
_FLOAT_BYTES = 4

_Entry = tuple[int | None, str, str | bytes, int]
"""A line number if there are lines, the word, its numbers unparsed, and how many are due."""


def read_vectors(
    path: str, encoding: str | None, reporter: Reporter, keep: Container[str] | None = None
) -> tuple[list[str], NDArray[np.float32], list[InputFile]]:
    """The lower-cased words that are in `keep`, a row of numbers for each, and the file read.

    Of words that differ only in case the first wins, which in these files is the commonest.
    """
    import numpy as np

    sources = find_sources(path, reporter, keep_binary=True)
    if len(sources) > 1:
        cause = f"vectors come from one file, and this holds several: {list_names(sources)}"
        raise InputError(path, None, cause)
    source = sources[0]
    vectors: dict[str, NDArray[np.float32]] = {}
    size = 0
    with reporter.task("Reading vectors", source.size) as advance:
        for line, word, numbers, size in _entries(source, encoding, reporter, advance):
            word = fold_word(word)
            if word not in vectors and (keep is None or word in keep):
                try:
                    vectors[word] = _parse_vector(numbers, size)
                except ValueError as error:
                    cause = f"the vector of {quoted(word)} {error}"
                    raise InputError(source.name, line, cause) from None
    if not size:
        raise InputError(source.name, None, "it holds no vectors")
    matrix = np.array(list(vectors.values()), dtype=np.float32).reshape(len(vectors), size)
    return list(vectors), matrix, input_files(sources)


def vectors_on_demand(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[Callable[[Container[str]], tuple[list[str], NDArray[np.float32]]], list[InputFile]]:
    """Published vector files are huge, so this one is read once the wanted words are known."""
    inputs = input_files(find_sources(path, SilentReporter(), keep_binary=True))
    return lambda wanted: read_vectors(path, encoding, reporter, wanted)[:2], inputs


def _parse_vector(numbers: str | bytes, size: int) -> NDArray[np.float32]:
    import numpy as np

    if isinstance(numbers, bytes):
        vector = np.frombuffer(numbers, dtype="<f4")
    else:
        try:
            with np.errstate(over="ignore"):
                vector = np.array(numbers.replace(",", ".").split(), dtype=np.float32)
        except ValueError as error:
            raise ValueError(f"holds something that is not a number ({error})") from None
    if len(vector) != size:
        raise ValueError(f"has {len(vector)} numbers, where {size} are expected")
    if not np.isfinite(vector).all():
        raise ValueError("holds a number that is not finite")
    return vector


def _entries(
    source: Source, encoding: str | None, reporter: Reporter, advance: Advance
) -> Iterator[_Entry]:
    start = source.head()
    first_line, _, body = start.partition(b"\n")
    header = _HEADER.fullmatch(first_line.decode("latin-1"))
    if header and body.strip():
        row = _TEXT_ROW.match(body)
        is_text = row and (len(row[0].split()) > min(int(header[2]), 2) or not is_binary(body))
        if not is_text and not _is_utf8_text(body):
            return _binary_entries(source, int(header[1]), int(header[2]), encoding, advance)
    elif is_binary(start) or (start[:1] == b"\x80" and not marked_encoding(start)):
        cause = (
            "this is not word2vec or GloVe format. Export a gensim model with "
            "save_word2vec_format, and for fastText use the .vec file"
        )
        raise InputError(source.name, None, cause)
    return _text_entries(source, encoding, reporter, advance)


def _is_utf8_text(data: bytes) -> bool:
    return not is_binary(data) and "\ufffd" not in data.decode("utf-8", "replace")[:-1]


def _text_entries(
    source: Source, encoding: str | None, reporter: Reporter, advance: Advance
) -> Iterator[_Entry]:
    promised, size, count = None, 0, 0
    for number, text in read_lines(source, encoding, reporter, advance):
        # Only spaces and tabs divide: a no-break space is a word in some published files.
        word, _, numbers = text.replace("\t", " ").strip(" ").partition(" ")
        if not word:
            continue
        if not size and (header := _HEADER.fullmatch(text)):
            promised, size = int(header[1]), int(header[2])
            continue
        size = size or len(numbers.split())
        if not numbers.strip():
            cause = "expected a word and its numbers, separated by spaces"
            raise InputError(source.name, number, cause)
        if numbers.count(" ") >= size:
            word, numbers = _rejoin_word(word, numbers, size)
        count += 1
        if text[0] == " " and len(numbers.split()) == size - 1:
            continue  # gensim writes a vector for a blank token, if its text had any
        yield number, word, numbers, size
    if promised is not None and promised != count:
        cause = f"the first line promises {promised:,} vectors, but there are {count:,}"
        raise InputError(source.name, 1, cause)


def _rejoin_word(word: str, numbers: str, size: int) -> tuple[str, str]:
    """GloVe's largest file has a few words with spaces in them, such as `. . .`."""
    cells = numbers.split()
    extra = cells[:-size]
    if any(re.fullmatch(r"[-+]?\d*\.?\d+([eE][-+]?\d+)?", cell) for cell in extra[-1:]):
        return word, numbers
    return " ".join([word, *extra]), " ".join(cells[-size:])


def _binary_entries(
    source: Source, count: int, size: int, encoding: str | None, advance: Advance
) -> Iterator[_Entry]:
    chunks = source.chunks(advance)
    data = next(chunks)
    position = data.index(b"\n") + 1
    length = size * _FLOAT_BYTES
    for done in range(count):
        while (space := data.find(b" ", position)) < 0 or space + length >= len(data):
            chunk = next(chunks, b"")
            if not chunk or (space < 0 and len(data) - position > _MAX_WORD_BYTES):
                cause = f"the file is cut short or damaged after {done:,} of its {count:,} vectors"
                raise InputError(source.name, None, cause)
            data, position = data[position:] + chunk, 0
        try:
            # word2vec cuts long words at a byte limit, even inside a character.
            word = data[position:space].strip().decode(encoding or "utf-8", "replace")
        except (LookupError, ValueError):
            raise InputError(source.name, None, f"there is no encoding '{encoding}'") from None
        position = space + 1 + length
        yield None, unicodedata.normalize("NFC", word), data[space + 1 : position], size
    if data[position:].strip() or any(chunk.strip() for chunk in chunks):
        cause = f"the first line promises {count:,} vectors of {size} numbers, but more follows"
        raise InputError(source.name, None, cause)
