"""What a file's bytes say about their encoding."""

import codecs
import re

from .short_text import guess_short_text

SNIFFED_BYTES = 4096
WESTERN = "windows-1252"

# UTF-32 comes first, because its little-endian mark begins with UTF-16's.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32-le",
    codecs.BOM_UTF32_BE: "utf-32-be",
    codecs.BOM_UTF16_LE: "utf-16-le",
    codecs.BOM_UTF16_BE: "utf-16-be",
    codecs.BOM_UTF8: "utf-8",
}
_LEGACY = [
    "cp1250", "cp1251", "cp1252", "cp1253", "cp1254", "cp1255", "cp1256", "cp1257", "cp874",
    "iso8859_2", "koi8_r", "cp866", "cp850", "mac_roman", "cp932", "euc_jp", "gb18030", "big5",
    "cp949",
]  # fmt: skip
_CONTROL_BYTE = re.compile(rb"[\x01-\x08\x0e-\x19]")
_HIGH_WORD = re.compile(rb"(?<![A-Za-z])[A-Za-z]*+[\x80-\xff][A-Za-z\x80-\xff]*")
# What other code pages look like when read as Windows-1252.
_NOT_WESTERN = re.compile(
    r"\ufffd|[À-ÿ]{4}|[a-z][À-ÞŠŽŒŸ]|[A-Za-zÀ-ÿ][¡-¬®-³µ¶¸-¿×÷ƒ†‡ˆ‰˜‚][A-Za-zÀ-ÿ]|[^\x00-\x7f]{4}"
)


def marked_encoding(start: bytes) -> str | None:
    """The encoding shown by a byte-order mark, or by the zero bytes of unmarked UTF-16."""
    for mark, encoding in _MARKS.items():
        if start.startswith(mark):
            return encoding
    start = start[:SNIFFED_BYTES]
    even, odd = start[0::2].count(0), start[1::2].count(0)
    if max(even, odd) <= len(start) / 25 or min(even, odd) > max(even, odd) / 4:
        return None
    encoding = "utf-16-le" if odd > even else "utf-16-be"
    text = start[: len(start) // 2 * 2].decode(encoding, "replace")
    unprintable = sum(not (c.isprintable() or c.isspace()) for c in text)
    return encoding if unprintable <= len(text) / 50 else None


def is_binary(start: bytes) -> bool:
    """Whether a file that begins with these bytes is something other than text."""
    if marked_encoding(start):
        return False
    start = start[:SNIFFED_BYTES]
    controls = len(_CONTROL_BYTE.findall(start))
    return b"\0" in start or start.startswith(b"%PDF-") or controls > max(2, len(start) / 20)


def describe_binary(start: bytes) -> str:
    """Why a binary file cannot be read, and what to do about it."""
    if start[257:262] == b"ustar":
        return "this is a tar archive; unpack it and give the folder"
    if start.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        return "this is an office document or an archive; save it as plain text, or name it .zip"
    if start.startswith(b"%PDF-"):
        return "this is a PDF document; save it as plain text"
    return "it holds zero or control bytes, so it is a binary file and not plain text"


def guess_legacy_encoding(sample: bytes) -> str:
    """The likeliest code page. Statistics err on little evidence, so Windows-1252 goes first."""
    if short := guess_short_text(sample):
        return short
    words = [word.decode(WESTERN, "replace") for word in _HIGH_WORD.findall(sample)]
    if sum(bool(_NOT_WESTERN.search(word)) for word in words) <= len(words) / 10:
        return WESTERN
    from charset_normalizer import from_bytes

    # The sample may end in the middle of a two-byte character.
    whole_lines = sample[: sample.rfind(b"\n") + 1]
    evidence = whole_lines if len(whole_lines) > len(sample) / 2 else sample
    best = from_bytes(evidence, cp_isolation=_LEGACY).best()
    return WESTERN if best is None or best.encoding == "cp1252" else best.encoding
