"""A sentence as readers deliver it and writers take it."""

from dataclasses import dataclass, field

Column = list[str | None]

MOST_WORDS = 10_000
"""In one sentence, loaded or typed."""

UPOS_TAGS = frozenset(
    {
        "ADJ", "ADP", "ADV", "AUX", "CCONJ", "DET", "INTJ", "NOUN", "NUM", "PART", "PRON",
        "PROPN", "PUNCT", "SCONJ", "SYM", "VERB", "X",
    }
)  # fmt: skip


@dataclass(slots=True)
class Sentence:
    """One sentence, held by column because that is how it is stored.

    A column is None when the file lacks it, and otherwise as long as `forms`.
    """

    forms: list[str]
    source: str = ""
    """The file it came from; `archive.zip/member` inside an archive."""
    line: int = 0
    """Its first line in that file."""
    text: str | None = None
    """Its original spelling and spacing, where the file records them."""
    lemmas: Column | None = None
    upos: Column | None = None
    xpos: Column | None = None
    feats: Column | None = None
    heads: list[int | None] | None = None
    """Each word's head by position from 1; 0 marks the root."""
    deprels: Column | None = None
    deps: Column | None = None
    misc: Column | None = None
    comments: list[str] = field(default_factory=list)
    """CoNLL-U comment lines, verbatim."""
    extra_lines: list[tuple[int, str]] = field(default_factory=list)
    """CoNLL-U range lines and empty nodes, verbatim, each with the number of words before it."""
    tree: str | None = None
    """Its Penn brackets on one line, null elements included."""
    document: str | None = None
    """Its document, once it has been stored."""
    number: int = 0
    """Its sentence_id, once it has been stored."""


@dataclass(frozen=True, slots=True)
class Rejected:
    """A malformed sentence that was passed over under `on_error = skip`."""

    source: str
    line: int
    reason: str
    text: str


@dataclass(frozen=True, slots=True)
class InputFile:
    """A file that an object was made from."""

    path: str
    size: int
    sha256: str
