"""CoNLL-U, the format of Universal Dependencies: ten tab-separated columns, a word a line.

Range lines (`2-3`) and empty nodes (`2.1`) are not words; they are kept beside the words.
"""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence

from ...kb.corpus.sentence import UPOS_TAGS, Column, Sentence
from ...kb.corpus.stored import Corpus, read_sentences
from ...kb.options import Options
from ...kb.store.catalog import Stored, options_of
from ...kb.store.session import Session
from ..files.text import Line
from ..formats import LIKELY, CorpusFile, CorpusFormat, Reject, Sample, Writer
from .blocks import (
    MalformedError,
    lemma_column,
    optional_column,
    parse_heads,
    quoted,
    read_blocks,
    stop,
)
from .conllu_repairs import COLUMNS, in_standard_columns, mended
from .conllx import is_row
from .dependency import is_vertical

_RANGE = re.compile(r"([1-9][0-9]{0,8})-([1-9][0-9]{0,8})")
_EMPTY_NODE = re.compile(r"[0-9]+\.[0-9]+")
_TEXT = re.compile(r"#\s*text\s*=(.*)")
_SENT_ID = re.compile(r"#\s*sent_id\s*=")
_NO_SPACE = "SpaceAfter=No"
_OWN_MARK = re.compile(r"#\s*(sent_id|text|global\.columns)\s*=|# new(doc|par)\b|\d+[-.]\d+\t")
_IDS = [str(number) for number in range(1, 500)]

_Extra = tuple[int, int, str]
"""A range line or empty node: its offset, the number of words before it, and its text."""


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file."""
    return read_blocks(lines, source, reject, _parse)


def write(
    sentences: Iterable[Sentence], as_read: Callable[[Sentence], bool] | None = None
) -> Iterator[str]:
    """One string for each sentence, blank line included; joined, they are the file.

    Unless a sentence is to stay `as_read`, one with no comments gains `sent_id` and `text`, and
    its heads with no relation gain `root` or `dep`. As the format has one root, any later root
    hangs from the first.
    """
    for number, sentence in enumerate(sentences, 1):
        blank: Column = [None] * len(sentence.forms)
        comments, misc = sentence.comments, sentence.misc or blank
        is_bare = not comments and not (as_read and as_read(sentence))
        if is_bare:
            misc = sentence.misc or spacing(sentence) or blank
            comments = [f"# sent_id = {number}", f"# text = {_surface_text(sentence, misc)}"]
        heads, deprels = _single_tree(sentence, is_bare)
        columns = (sentence.lemmas, sentence.upos, sentence.xpos, sentence.feats, heads, deprels)
        rows = zip(
            sentence.forms, *(c or blank for c in (*columns, sentence.deps, misc)), strict=True
        )
        lines = [
            "\t".join([str(position), *[value or "_" for value in row]])
            for position, row in enumerate(rows, 1)
        ]
        for words_before, line in reversed(sentence.extra_lines):
            lines.insert(words_before, line)
        yield "\n".join([*comments, *lines, "", ""])


def _parse(block: list[str]) -> Sentence | None:
    start = 0
    while start < len(block) and block[start].lstrip()[0] == "#":
        start += 1
    comments = [line.lstrip() for line in block[:start]]
    lines = [line.strip(" \t") for line in block[start:]]
    offsets: Sequence[int] = range(start, len(block))
    extras: list[_Extra] = []
    # Most sentences have only words, and one split checks them faster than a split of each line.
    cells = "\t".join(lines).split("\t")
    if len(cells) != 10 * len(lines) or cells[::10] != _IDS[: len(lines)] or not all(cells):
        cells, offsets, extras = _separate_extra_lines(lines, start)
        _check_extra_order(extras, len(offsets))
    if not cells:
        if extras or any(_TEXT.match(c) or _SENT_ID.match(c) for c in comments):
            raise MalformedError(0, "the sentence has no words")
        return None
    forms, lemmas, upos, xpos, feats, head_column, deprels, deps, misc = [
        cells[column::10] for column in range(1, 10)
    ]
    heads = parse_heads(head_column, offsets)
    if heads and heads.count(0) > 1:
        second = heads.index(0, heads.index(0) + 1)
        cause = f"word {second + 1} is a second root; CoNLL-U allows one, format = conllx several"
        raise MalformedError(offsets[second], cause)
    return Sentence(
        forms,
        text=next((m[1].strip() or None for c in comments if (m := _TEXT.match(c))), None),
        lemmas=lemma_column(forms, lemmas),
        upos=optional_column(upos),
        xpos=optional_column(xpos),
        feats=optional_column(feats),
        heads=heads,
        deprels=optional_column(deprels),
        deps=optional_column(deps),
        misc=optional_column(misc),
        comments=comments,
        extra_lines=[(words_before, line) for _, words_before, line in extras],
    )


def _separate_extra_lines(
    lines: list[str], start: int
) -> tuple[list[str], list[int], list[_Extra]]:
    """The cells of the words, the words' offsets, and the range lines and empty nodes."""
    cells: list[str] = []
    offsets: list[int] = []
    extras = []
    for offset, line in enumerate(lines, start):
        row = line.split("\t")
        if len(row) == 10 and row[0] == str(len(offsets) + 1) and all(row):
            cells += row
            offsets.append(offset)
        else:
            _check_extra_line(row, offset, len(offsets))
            extras.append((offset, len(offsets), line))
    return cells, offsets, extras


def _check_extra_line(row: list[str], offset: int, words_before: int) -> None:
    """Explain any line that is not the next word, a range or an empty node."""
    if row[0].startswith("#"):
        cause = "a comment stands inside a sentence; is a blank line missing above it?"
        raise MalformedError(offset, cause)
    if len(row) != 10:
        hint = "; they are separated by spaces" if len(" ".join(row).split()) == 10 else ""
        raise MalformedError(offset, f"expected 10 tab-separated columns, found {len(row)}{hint}")
    if "" in row:
        raise MalformedError(offset, f"{COLUMNS[row.index('')]} is empty; write _ for no value")
    if not (_RANGE.fullmatch(row[0]) or _EMPTY_NODE.fullmatch(row[0])):
        hint = "; is a blank line missing above it?" if row[0] == "1" else ""
        cause = f"expected ID {words_before + 1}, found {quoted(row[0])}{hint}"
        raise MalformedError(offset, cause)


def _check_extra_order(extras: list[_Extra], word_count: int) -> None:
    covered, range_place, node = 0, -1, (0, 0)
    for offset, words_before, line in extras:
        identifier = line.partition("\t")[0]
        if span := _RANGE.fullmatch(identifier):
            first, last = int(span[1]), int(span[2])
            if first != words_before + 1:
                cause = f"the range {identifier} must stand just before word {first}"
            elif not first <= last <= word_count:
                cause = f"the range {identifier} must end between words {first} and {word_count}"
            elif first <= covered:
                cause = f"the range {identifier} overlaps the one before it"
            else:
                covered, range_place = last, words_before
                continue
        else:
            node = (words_before, node[1] + 1 if node[0] == words_before else 1)
            if identifier != f"{node[0]}.{node[1]}":
                cause = f"expected empty node {node[0]}.{node[1]}, found {quoted(identifier)}"
            elif range_place == words_before:
                cause = f"the empty node {identifier} must stand before the range line above it"
            else:
                continue
        raise MalformedError(offset, cause)


def _single_tree(sentence: Sentence, add_relations: bool) -> tuple[Column | None, Column | None]:
    if sentence.heads is None:
        return None, sentence.deprels
    heads: Column = []
    deprels = list(sentence.deprels or [None] * len(sentence.heads))
    root = 0
    for index, head in enumerate(sentence.heads):
        if head == 0 and root:
            head, deprels[index] = root, "dep"
        elif head == 0:
            root = index + 1
        heads.append(None if head is None else str(head))
        if head is not None and add_relations:
            deprels[index] = "root" if head == 0 else deprels[index] or "dep"
    return heads, deprels


def spacing(sentence: Sentence) -> Column | None:
    """The MISC column that rebuilds the text from the forms, if they spell it."""
    text, end = (sentence.text or "").strip(), 0
    misc: Column = []
    for form in sentence.forms:
        start = text.find(form, end)
        if start < 0 or text[end:start].strip():
            return None
        end = start + len(form)
        misc.append(_NO_SPACE if text[end : end + 1].strip() else None)
    return misc


def _surface_text(sentence: Sentence, misc: Column) -> str:
    tokens = dict(enumerate(zip(sentence.forms, misc, strict=True), 1))
    for _, line in sentence.extra_lines:
        row = line.split("\t")
        if span := _RANGE.fullmatch(row[0]):
            tokens[int(span[1])] = (row[1], row[9])
            for position in range(int(span[1]) + 1, int(span[2]) + 1):
                del tokens[position]
    return "".join(
        form if _NO_SPACE in (notes or "").split("|") else f"{form} "
        for form, notes in tokens.values()
    ).strip()


def _recognises(sample: Sample) -> float:
    has_marks = any(map(_OWN_MARK.match, sample.lines))
    if sample.mostly(is_row):
        is_ours = has_marks or _has_own_columns(sample.body)
    else:
        is_ours = has_marks and sample.lines[0].startswith("#") and not is_vertical(sample.body)
    # Surer than CoNLL-X, which has the same rows.
    return (LIKELY + 0.1) * is_ours


def _has_own_columns(body: Sequence[str]) -> bool:
    rows = [row for line in body if len(row := line.strip().split("\t")) == 10]
    uses_last_column = any("=" in row[9] for row in rows)
    is_universal = all(row[3] in UPOS_TAGS or row[3] == "_" for row in rows)
    return bool(rows) and (uses_last_column or is_universal)


def _read_file(file: CorpusFile) -> Iterator[Sentence]:
    lines = in_standard_columns(file.lines(), file.name, file.reporter)
    return read(mended(lines, file.name, file.reporter), file.name, file.reject)


def read_as_conllu(session: Session, corpus: Stored) -> Callable[[Sentence], bool]:
    """Tells the sentences of a corpus that came from this format."""
    formats = options_of(session, corpus.id).get("format", "").split("+")
    if formats == ["conllu"]:
        return lambda sentence: True
    return lambda sentence: "conllu" in formats and ".conllu" in sentence.source.lower()


def _corpus(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    return write(read_sentences(session, Corpus.of(stored)), read_as_conllu(session, stored))


FORMAT = CorpusFormat(
    name="conllu",
    extensions=(".conllu",),
    recognises=_recognises,
    read=_read_file,
    richness=6,
    writers=(Writer(("conllu",), "corpus", (), _corpus),),
)
