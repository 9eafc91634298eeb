"""What the corpus formats share: blocks of lines, malformed sentences, and head columns."""

from collections.abc import Callable, Iterable, Iterator, Sequence

from ...kb.corpus.sentence import UPOS_TAGS, Column, Rejected, Sentence
from ...kb.errors import InputError
from ..files.text import Line
from ..formats import CorpusFile, Reject

_HEADS: dict[str, int | None] = {"_": None} | {str(number): number for number in range(1000)}


class MalformedError(Exception):
    """A fault in one sentence, `offset` lines below its first."""

    def __init__(self, offset: int, cause: str) -> None:
        super().__init__(offset, cause)
        self.offset = offset
        self.cause = cause


def stop(rejected: Rejected) -> None:
    """The `Reject` that ends the reading."""
    raise InputError(rejected.source, rejected.line, rejected.reason)


LineReader = Callable[[Iterable[Line], str, Reject], Iterator[Sentence]]
FileReader = Callable[[CorpusFile], Iterator[Sentence]]


def by_lines(read: LineReader) -> FileReader:
    """A format's reader, from a function of numbered lines."""
    return lambda file: read(file.lines(), file.name, file.reject)


def with_one_tag(read: LineReader) -> FileReader:
    """The same for one that fills `xpos`: the tags go to `upos` if they are all universal."""
    sentences = by_lines(read)

    def moved(sentence: Sentence) -> Sentence:
        sentence.upos, sentence.xpos = sentence.xpos, None
        return sentence

    def placed(file: CorpusFile) -> Iterator[Sentence]:
        universal = are_universal(sentence.xpos for sentence in sentences(file.quietly()))
        return map(moved, sentences(file)) if universal else sentences(file)

    return placed


def are_universal(columns: Iterable[Column | None]) -> bool:
    """Whether all the tags are UD's. For any other tagset this ends at the first sentence."""
    allowed = UPOS_TAGS | {None}
    return all(allowed.issuperset(column or ()) for column in columns)


def read_blocks(
    lines: Iterable[Line],
    source: str,
    reject: Reject,
    parse: Callable[[list[str]], Sentence | None],
) -> Iterator[Sentence]:
    """Parse each run of lines between blank lines."""
    for first, block in _blocks(lines):
        try:
            sentence = parse(block)
        except MalformedError as error:
            reject(Rejected(source, first + error.offset, error.cause, "\n".join(block)))
            continue
        if sentence is not None:
            sentence.source, sentence.line = source, first
            yield sentence


def optional_column(values: Sequence[str]) -> Column | None:
    """A column with None for each `_`; or None if that is all it holds."""
    missing = values.count("_")
    if missing == len(values):
        return None
    return [None if value == "_" else value for value in values] if missing else list(values)


def lemma_column(forms: Sequence[str], lemmas: Sequence[str]) -> Column | None:
    """As `optional_column`, but the word `_` keeps the lemma `_`."""
    if "_" not in forms:
        return optional_column(lemmas)
    pairs = zip(forms, lemmas, strict=True)
    return [None if lemma == "_" and form != "_" else lemma for form, lemma in pairs]


def parse_heads(values: Sequence[str], offsets: Sequence[int]) -> list[int | None] | None:
    """A head column, checked to stay inside the sentence and to have no cycle."""
    count = len(values)
    if values.count("_") == count:
        return None
    try:
        heads = [_HEADS[value] for value in values]
    except KeyError:
        heads = [_parse_head(value, offset) for value, offset in zip(values, offsets, strict=True)]
    # Climb from each word, marking the way; to meet this climb's own mark is a cycle.
    marks = [-1] + [0] * count
    for start in range(1, count + 1):
        word = start
        while not marks[word]:
            marks[word] = start
            head = heads[word - 1] or 0
            if head > count:
                cause = f"head {head} is beyond the sentence's last word, {count}"
                raise MalformedError(offsets[word - 1], cause)
            word = head
        if marks[word] == start:
            cause = f"the heads form a cycle: word {word} depends on itself"
            raise MalformedError(offsets[word - 1], cause)
    return heads


def quoted(value: str) -> str:
    """A piece of a file, cut short enough for a message."""
    return repr(value if len(value) <= 40 else f"{value[:40]}…")


def _parse_head(value: str, offset: int) -> int | None:
    if value == "_":
        return None
    if not (value.isascii() and value.isdigit() and len(value) < 10):
        raise MalformedError(offset, f"the head {quoted(value)} is not a word's number")
    return int(value)


def _blocks(lines: Iterable[Line]) -> Iterator[tuple[int, list[str]]]:
    block: list[str] = []
    number = 0
    for number, text in lines:
        if text and not text.isspace():
            block.append(text)
        elif block:
            yield number - len(block), block
            block = []
    if block:
        yield number + 1 - len(block), block
