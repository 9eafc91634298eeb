"""Tells a corpus file's format from its extension and its first lines.

The tests are loose on purpose: a damaged file must reach its own reader, which names the fault,
instead of passing as raw text.
"""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from ...kb.corpus.sentence import UPOS_TAGS
from ..categorial import cll_examples
from ..cdg import cdg_text
from . import dependency, penn

SAMPLE_LINES = 200

_BY_SUFFIX = {
    ".conllu": "conllu",
    ".conllx": "conllx",
    ".mrg": "penn",
    ".prd": "penn",
    ".cdg": "cdg",
}
# What the extension suggests when the content is not clearly any annotated format.
_FALLBACKS = {".conll": "conllx", ".dp": "dependency", ".ptb": "penn", ".pos": "tagged"}
_RICHNESS = {
    "cdg": 7,
    "conllu": 6,
    "conllx": 6,
    "penn": 5,
    "dependency": 4,
    "tagged": 3,
    "ex": 3,
    "text": 1,
}
_SKELETAL_RICHNESS = 2

_CONLL_ID = re.compile(r"\s*\d+([-.]\d+)?\s")
_CONLLU_ONLY = re.compile(r"#\s*(sent_id|text|global\.columns)\s*=|# new(doc|par)\b|\d+[-.]\d+\t")
_TREE_START = re.compile(r"\s*\(\s*(\(|[^\s()]+\s*\(|[A-Z][^\s()]*\s*$)")
_LABEL = re.compile(r"\(\s*[A-Z.,:$`'-][^\s()a-z]*\s|\([^\s()]+\s+(?=\(|[^\s()]+\))")
_TAGGED_WORD = re.compile(r"(?!\w+://|/\w).+/(?![0-9]+\W*$)[^/]{1,40}")
_TAG = re.compile(r"[A-Z][^a-z\s]*|[^\w\s]{1,2}|-[A-Z]+-")


@dataclass(frozen=True)
class Detected:
    """A file's format, and a rank that grows with the annotation it holds."""

    format: str
    richness: int


PARQUET = Detected("parquet", _RICHNESS["conllu"] - 1)


def detect(suffix: str, sample: Sequence[str]) -> Detected | None:
    """The format of a file whose first lines with text are `sample`; None if it has none."""
    if not sample:
        return None
    sample = [line[:2000] for line in sample]
    name = _BY_SUFFIX.get(suffix) or _by_content(sample) or _FALLBACKS.get(suffix, "text")
    if name == "penn" and not penn.has_tags(sample):
        return Detected(name, _SKELETAL_RICHNESS)
    return Detected(name, _RICHNESS[name])


def _by_content(sample: Sequence[str]) -> str | None:
    body = [line for line in sample if not line.startswith(("#", "*x*"))]
    has_conllu_marks = any(_CONLLU_ONLY.match(line) for line in sample)
    if any(map(cll_examples.FACT_START.match, body)):
        return "ex"
    if _mostly(body, cdg_text.WORD_LINE.match):
        return "cdg"
    if _mostly(body, _is_conll_row):
        return "conllu" if has_conllu_marks or _has_conllu_columns(body) else "conllx"
    if has_conllu_marks and any(line.startswith("#") for line in sample[:1]):
        return "dependency" if _is_vertical(body) else "conllu"
    if _is_bracketed(body):
        return "penn"
    tokens = [t for line in body for t in line.split() if t.strip("[]=")]
    if len(tokens) > 1 and _mostly(tokens[:500], _TAGGED_WORD.fullmatch) and not _is_vertical(body):
        return "tagged"
    return "dependency" if _is_vertical(body) else None


def _mostly(items: Sequence[str], test: Callable[[str], object]) -> bool:
    return bool(items) and 2 * sum(bool(test(item)) for item in items) >= len(items)


def _is_conll_row(line: str) -> bool:
    if not _CONLL_ID.match(line):
        return False
    cells = line.split()
    return line.count("\t") >= 4 or (len(cells) in (8, 9, 10) and "_" in cells)


def _has_conllu_columns(body: Sequence[str]) -> bool:
    rows = [row for line in body if len(row := line.strip().split("\t")) == 10]
    uses_last_column = any("=" in row[9] for row in rows)
    is_universal = all(row[3] in UPOS_TAGS or row[3] == "_" for row in rows)
    return bool(rows) and (uses_last_column or is_universal)


def _is_bracketed(body: Sequence[str]) -> bool:
    if not any(_TREE_START.match(line) for line in body[:20]):
        return False
    text = "\n".join(body) + "\n"
    return len(_LABEL.findall(text)) >= len(text.split()) / 6


def _is_vertical(body: Sequence[str]) -> bool:
    """Whether the lines are `word tag head` rows, or `word TAG` rows."""
    rows = [dependency.split_row(line) for line in body]
    with_heads = [row for row in rows if len(row) in (3, 4) and row[2].isdigit()]
    # Prose can end in a number too, but hardly ever in the 0 of a root.
    if any(row[2] == "0" for row in with_heads) and 2 * len(with_heads) >= len(rows):
        return True
    tagged = [row for row in rows if len(row) in (2, 3, 4) and _TAG.fullmatch(row[1])]
    if not any(len(row[1]) > 1 and row[1].isupper() and not row[0].isupper() for row in tagged):
        return False
    return len(tagged) >= max(2, 0.8 * len(rows))
