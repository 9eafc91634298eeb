"""Untagged text: running prose, or one sentence a line."""

from bisect import bisect_right
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import accumulate, chain, islice, pairwise

from ...kb.corpus.sentence import Sentence
from ...kb.corpus.splitter import CLOSERS, STOPS, split_sentences
from ...kb.corpus.stored import Corpus, read_sentences
from ...kb.corpus.tokenizer import tokenize
from ...kb.options import Options
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ..files.text import Line
from ..formats import LAST_RESORT, CorpusFormat, Reject, Writer
from .blocks import by_lines, stop

_MAX_PARAGRAPH_LINES = 1000
_WRAP_WIDTHS = range(20, 161)
_BULLETS = ("- ", "* ", "• ")
_WSJ_ARTICLE_MARK = ".START"


@dataclass(frozen=True)
class _Layout:
    """What line ends mean in one file."""

    is_punctuated: bool
    wrap_width: int | None

    def continues(self, line: str, following: str) -> bool:
        """Whether the line end between these two is only a space."""
        if not self.is_punctuated or following.startswith(_BULLETS):
            return False
        if self.wrap_width and _is_full(line, following, self.wrap_width):
            return True
        return not _is_finished(line) and (following[0].islower() or line.endswith(","))


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of running prose, which is never malformed."""
    for paragraph in _paragraphs(iter(lines)):
        pieces = [text + _joint(text) for _, text in paragraph]
        ends = list(accumulate(map(len, pieces)))
        text = "".join(pieces)
        for start, end, forms in split_sentences(text):
            number = paragraph[bisect_right(ends, start)][0]
            yield Sentence(forms, source, number, text[start:end])


def read_one_per_line(
    lines: Iterable[Line], source: str, reject: Reject = stop
) -> Iterator[Sentence]:
    """Each line that has words, as one sentence."""
    for number, text in lines:
        if forms := tokenize(text):
            yield Sentence(forms, source, number, text.strip())


def _paragraphs(lines: Iterator[Line]) -> Iterator[list[Line]]:
    sample = list(islice(lines, 200))
    layout = _find_layout([text.strip() for _, text in sample])
    paragraph: list[Line] = []
    for number, text in chain(sample, lines):
        text = text.strip()
        if paragraph:
            last = paragraph[-1][1]
            is_long = len(paragraph) >= _MAX_PARAGRAPH_LINES and _is_finished(last)
            if not text or is_long or not layout.continues(last, text):
                yield paragraph
                paragraph = []
        if text and text != _WSJ_ARTICLE_MARK:
            paragraph.append((number, text))
    if paragraph:
        yield paragraph


def _find_layout(sample: Sequence[str]) -> _Layout:
    """A file is hard-wrapped if most lines run to one margin and break off in mid-sentence."""
    lines = [line for line in sample if line]
    stops = sum(_is_finished(line) or ". " in line or "。" in line for line in lines)
    is_punctuated = stops > len(lines) / 10
    pairs = [(line, following) for line, following in pairwise(sample) if line and following]
    if not pairs:
        return _Layout(is_punctuated, None)
    width = sorted(len(line) for line, _ in pairs)[len(pairs) * 9 // 10]
    wrapped = sum(_is_full(a, b, width) and not _is_finished(a) for a, b in pairs)
    is_wrapped = width in _WRAP_WIDTHS and wrapped >= len(pairs) / 2
    return _Layout(is_punctuated, width if is_wrapped else None)


def _is_full(line: str, following: str, width: int) -> bool:
    return len(line) + 1 + len(following.partition(" ")[0]) > 0.8 * width


def _is_finished(line: str) -> bool:
    return line.rstrip(CLOSERS + " ").endswith(tuple(STOPS))


def _joint(line: str) -> str:
    """No space follows a word's hyphen, or a line of Chinese or Japanese."""
    is_hyphenated = line.endswith("-") and line[-2:-1].isalpha()
    return "" if is_hyphenated or "\u3000" <= line[-1] <= "\u9fff" else " "


def _lines(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return (f"{sentence.text}\n" for sentence in read_sentences(session, Corpus.of(stored)))


PROSE = CorpusFormat(
    name="text",
    recognises=lambda sample: LAST_RESORT * bool(sample.lines),
    read=by_lines(read),
    richness=1,
)
LINES = CorpusFormat(
    name="lines",
    read=by_lines(read_one_per_line),
    looks_like="text",
    writers=(Writer(("txt",), "corpus", (), _lines),),
)
