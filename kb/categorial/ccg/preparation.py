"""Sentences as the learner, the parser and the scorer take them."""

from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass

from ...corpus.sentence import Sentence
from ...corpus.stored import Corpus
from ...store.session import Session
from ..workers import map_sentences
from .seeds import PENN, PUNCTUATION, UPOS

UNTAGGED = "_"


@dataclass(frozen=True, slots=True)
class Prepared:
    """The tokens of a sentence that are parsed."""

    sentence_id: int
    positions: tuple[int, ...]
    """Each token's place in the whole sentence, from 1."""
    forms: tuple[str, ...]
    tags: tuple[str, ...]
    heads: tuple[int, ...] | None = None
    """Gold heads, counted from 1 among these tokens; 0 is the root. No head is punctuation."""
    deprels: tuple[str | None, ...] | None = None
    marks: frozenset[int] = frozenset()
    """The punctuation that was kept, counted like the heads."""

    @property
    def length(self) -> int:
        """The number of words, which never counts punctuation."""
        return len(self.tags) - len(self.marks)


def prepare(
    session: Session,
    corpus: Corpus,
    column: str,
    classes: Mapping[str, str],
    keep_punctuation: bool = False,
    max_length: int | None = None,
) -> list[Prepared]:
    """The sentences that have from one to `max_length` words."""
    prepared = map_sentences(
        session,
        corpus,
        lambda sentence: prepare_sentence(sentence, column, classes, keep_punctuation),
    )
    return [p for p in prepared if p.length and (max_length is None or p.length <= max_length)]


def prepare_sentence(
    sentence: Sentence, column: str, classes: Mapping[str, str], keep_punctuation: bool = False
) -> Prepared:
    """One sentence. What hangs from punctuation goes to the nearest ancestor that is a word."""
    tags = [tag or UNTAGGED for tag in getattr(sentence, column) or [None] * len(sentence.forms)]
    marks = _marks(sentence, tags, column, classes)
    kept = [p for p in range(1, len(tags) + 1) if keep_punctuation or p not in marks]
    renumbered = {position: number for number, position in enumerate([0, *kept])}
    heads = None
    if sentence.heads is not None and None not in sentence.heads:
        lifted = lift_over([head or 0 for head in sentence.heads], marks)
        heads = tuple(renumbered[lifted[p - 1]] for p in kept)
    return Prepared(
        sentence.number,
        tuple(kept),
        tuple(sentence.forms[p - 1] for p in kept),
        tuple(tags[p - 1] for p in kept),
        heads,
        tuple(sentence.deprels[p - 1] for p in kept) if sentence.deprels else None,
        frozenset(renumbered[p] for p in marks if keep_punctuation),
    )


def tag_sequences(prepared: Iterable[Prepared]) -> dict[tuple[str, ...], int]:
    """How often each sequence of tags occurs. This is all that the learner sees."""
    return dict(Counter(sentence.tags for sentence in prepared))


def lift_over(heads: Sequence[int], marks: frozenset[int]) -> list[int]:
    """The heads, with each one in `marks` replaced by its nearest ancestor that is not."""
    above: dict[int, int] = {}
    for mark in marks:
        path, head = [], mark
        while head in marks and head not in above:
            # It stays 0 if the marks form a cycle.
            above[head] = 0
            path.append(head)
            head = heads[head - 1]
        above |= dict.fromkeys(path, above.get(head, head))
    return [above.get(head, head) for head in heads]


def _marks(
    sentence: Sentence, tags: Sequence[str], column: str, classes: Mapping[str, str]
) -> frozenset[int]:
    """The positions of punctuation.

    Penn tags decide where a sentence has them beside UPOS, so that grammars over either column are
    scored on the same words. A user's own choice of punctuation tags comes before that.
    """
    # A tag that the training corpus lacked has no class, but may still be punctuation.
    built_in = [UPOS.get(tag) or PENN.get(tag) for tag in tags]
    found = [classes.get(tag, usual) for tag, usual in zip(tags, built_in, strict=True)]
    if column == "upos" and sentence.xpos:
        penn = [PENN.get(tag or UNTAGGED) for tag in sentence.xpos]
        pairs = zip(found, built_in, strict=True)
        if None not in penn and all((a == PUNCTUATION) == (b == PUNCTUATION) for a, b in pairs):
            found = penn
    return frozenset(p for p, name in enumerate(found, 1) if name == PUNCTUATION)
