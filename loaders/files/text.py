"""The one place where bytes become lines of text, for every reader."""

import codecs
import os
import re
import unicodedata
from collections.abc import Iterable, Iterator
from itertools import chain

from ...kb.errors import InputError
from ...kb.reporting import Advance, Reporter
from .encodings import WESTERN, describe_binary, guess_legacy_encoding, is_binary, marked_encoding
from .paths import file_source
from .short_text import guess_short_text
from .source import Source

Line = tuple[int, str]
"""A line's number, from 1, and its text without the line end."""

MAX_LINE_LENGTH = 10_000_000

# CR CR LF is what a Windows program writes when it translates CR LF once more.
_CARRIAGE_RETURN = re.compile(r"\r\r\n|\r\n?")
_TERMINAL_COLOUR = re.compile(r"\x1b\[[0-9;]*[mK]")
_STRAY_BYTE = re.compile("[\udc80-\udcff]")
_SURROGATE = re.compile("[\ud800-\udfff]")


class _UndecodableError(Exception):
    """Raised once the text before the fault has been delivered, so that its line is known."""


def read_lines(
    source: Source, encoding: str | None, reporter: Reporter, advance: Advance | None = None
) -> Iterator[Line]:
    """Stream a file's lines in NFC. Only LF, CR LF and CR end a line.

    A byte-order mark decides the encoding; then `encoding`; then the content.
    """
    number, unfinished = 1, ""
    try:
        for piece in _decode(source, encoding, reporter, advance):
            text = unfinished + piece
            held = "\r\r" if text.endswith("\r\r") else "\r" if text.endswith("\r") else ""
            text = text.removesuffix(held)
            if "\r" in text:
                text = _CARRIAGE_RETURN.sub("\n", text)
            if len(text) > MAX_LINE_LENGTH and not 0 <= text.find("\n") <= MAX_LINE_LENGTH:
                cause = f"the line is longer than {MAX_LINE_LENGTH:,} characters; break it up"
                raise InputError(source.name, number, cause)
            finished, line_end, unfinished = text.rpartition("\n")
            unfinished += held
            if line_end:
                lines = _split(finished, source, number)
                yield from enumerate(lines, number)
                number += len(lines)
    except _UndecodableError as error:
        raise InputError(source.name, number + unfinished.count("\r"), str(error)) from None
    # Ctrl-Z is the end-of-file mark of DOS.
    if last := unfinished.replace("\r", "\n").rstrip("\x1a").lstrip("\ufeff"):
        yield from enumerate(_split(last.removesuffix("\n"), source, number), number)


def read_text(
    path_or_source: str | os.PathLike[str] | Source, encoding: str | None, reporter: Reporter
) -> str:
    """A whole file, with every line ended by LF."""
    source = path_or_source if isinstance(path_or_source, Source) else file_source(path_or_source)
    return "".join(f"{text}\n" for _, text in read_lines(source, encoding, reporter))


def _split(text: str, source: Source, number: int) -> list[str]:
    if "\0" in text:
        line = number + text.count("\n", 0, text.index("\0"))
        raise InputError(source.name, line, "it holds a zero byte, so it is not plain text")
    if "\x1b" in text:
        text = _TERMINAL_COLOUR.sub("", text)
    if not text.isascii():
        # Files joined with `cat` have a byte-order mark at each seam.
        text = unicodedata.normalize("NFC", text.replace("\ufeff", ""))
    return text.split("\n")


def _decode(
    source: Source, encoding: str | None, reporter: Reporter, advance: Advance | None
) -> Iterator[str]:
    given = None if encoding is None else _codec_name(encoding, source)
    rest = source.chunks(advance)
    first = next(rest, b"")
    marked = marked_encoding(first)
    if given in ("utf-16", "utf-32"):
        given = f"{given}-le"
    is_wide = given is not None and given.startswith(("utf-16", "utf-32"))
    if not is_wide and is_binary(first):
        raise InputError(source.name, None, describe_binary(first))
    chunks = chain([first], rest)
    if known := marked or given:
        return _decode_as(known, chunks)
    return _decode_undeclared(chunks, source, reporter)


def _codec_name(encoding: str, source: Source) -> str:
    try:
        b"abcd".decode(encoding, "ignore")
        return codecs.lookup(encoding).name
    except (LookupError, ValueError):
        cause = f"there is no encoding '{encoding}'; try utf-8, utf-16 or windows-1252"
        raise InputError(source.name, None, cause) from None


def _decode_as(encoding: str, chunks: Iterable[bytes]) -> Iterator[str]:
    decoder = codecs.getincrementaldecoder(encoding)()
    advice = "set the option encoding to the file's encoding, or save it as UTF-8"
    for chunk in chain(filter(None, chunks), [b""]):
        try:
            text = decoder.decode(chunk, final=not chunk)
        except UnicodeDecodeError as error:
            yield error.object[: error.start].decode(encoding, "ignore")
            byte = error.object[error.start]
            raise _UndecodableError(f"byte 0x{byte:02X} is not {encoding}; {advice}") from None
        except UnicodeError:
            raise _UndecodableError(f"the text is not {encoding}; {advice}") from None
        if not text.isascii() and _SURROGATE.search(text):
            raise _UndecodableError(f"the text is not {encoding}; {advice}")
        yield text


def _decode_undeclared(
    chunks: Iterator[bytes], source: Source, reporter: Reporter
) -> Iterator[str]:
    """UTF-8 until a byte says otherwise, which can be long after an all-ASCII beginning."""
    pending, utf8_characters, has_strays = b"", 0, False
    for chunk in chain(filter(None, chunks), [b""]):
        data = pending + chunk
        text, used = codecs.utf_8_decode(data, "surrogateescape", not chunk)
        pending = data[used:]
        if not text.isascii():
            strays = used - len(text.encode("utf-8", "ignore"))
            utf8_characters += len(text) - len(text.encode("ascii", "ignore")) - strays
            # Many pairs of bytes in Chinese and Korean code pages are UTF-8 by chance.
            if strays and not has_strays and (strays > utf8_characters or guess_short_text(data)):
                encoding = guess_legacy_encoding(data)
                reporter.note(
                    f"{source.name} is not UTF-8 and was read as {encoding}, which gives "
                    f"{_example(data, encoding)!r}. If that is wrong, set the option encoding."
                )
                yield from _decode_as(encoding, chain([data], chunks))
                return
            if strays:
                if not has_strays:
                    reporter.note(
                        f"{source.name} is UTF-8 with stray bytes, which were read as {WESTERN}. "
                        "Set encoding = 'utf-8' to stop at the first one."
                    )
                has_strays = True
                text = _STRAY_BYTE.sub(_as_western, text)
        yield text


def _as_western(stray: re.Match[str]) -> str:
    return stray[0].encode("utf-8", "surrogateescape").decode(WESTERN, "replace")


def _example(data: bytes, encoding: str) -> str:
    words = data.decode(encoding, "replace").split()
    return next((word[:30] for word in words if not word.isascii()), "")
