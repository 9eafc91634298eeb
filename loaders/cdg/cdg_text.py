"""The native format of constraint dependency annotations: a word a line, with its role values."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from graphlib import CycleError
from itertools import groupby

from ...kb.cdg.annotations import annotated_sentences, prepare_role_values, subgrammars_of
from ...kb.cdg.native import (
    DEFINITION,
    Definitions,
    Phrase,
    RoleValue,
    Word,
    as_sentence,
    callees_first,
    calls_in,
    definition_comment,
    spell,
)
from ...kb.cdg.options import ROLES, CdgOptions
from ...kb.corpus.arcs.stored import parsed_sentences
from ...kb.corpus.sentence import Rejected, Sentence
from ...kb.corpus.stored import Corpus
from ...kb.errors import InputError, QueryError, did_you_mean
from ...kb.options import Options, option
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ..corpora import conllu
from ..corpora.blocks import MalformedError, parse_heads, quoted, stop, with_one_tag
from ..files.text import Line
from ..formats import SURE, CorpusFormat, Reject, Writer

NAME = re.compile(r"\w[\w-]*")
"""What a subgrammar may be called."""
WORD_LINE = re.compile(r"\s*\d+\s.*\s(G=\S+-\d+|G=\*)(\s|$)")
_ROLE_LIKE = re.compile(r"(?i)(G|N\d+)=")
_ROLE_VALUE = re.compile(r"(\w+)=([^\s|]+)-([0-9]{1,6})")
_HEADING = re.compile(r"(?im)^subgrammar\b")
_FEATURE = re.compile(r"[^=]+=.+")
_OPEN_GOVERNOR = "G=*"
_LEMMA = "lemma="


@dataclass(frozen=True)
class _Block:
    """A sentence, or one phrase of a subgrammar."""

    subgrammar: str | None
    words: Phrase
    lines: list[Line]
    """The line of each word."""
    comments: list[str]


def read(lines: Iterable[Line], source: str, reject: Reject = stop) -> Iterator[Sentence]:
    """The sentences of a file, each with the subgrammars that it needs, wherever they stand."""
    malformed: list[Rejected] = []
    blocks = list(_read_blocks(lines, source, malformed.append))
    for rejected in malformed:
        # To skip a phrase would silently change every sentence that calls its subgrammar.
        (stop if _HEADING.search(rejected.text) else reject)(rejected)
    definitions: Definitions = {}
    for block in blocks:
        if block.subgrammar:
            definitions.setdefault(block.subgrammar, []).append(block.words)
    sentences = []
    for block in blocks:
        if fault := _undefined_call(block, definitions, source):
            (stop if block.subgrammar else reject)(fault)
        elif not block.subgrammar:
            sentences.append(block)
    if blocks and not malformed and all(block.subgrammar for block in blocks):
        raise InputError(source, None, "it has subgrammars but no sentence; keep both in one file")
    needs = _needs(definitions, blocks, source)
    comments = {name: definition_comment(name, phrases) for name, phrases in definitions.items()}
    called = {name for call in calls_in(b.words for b in sentences) for name in needs[call]}
    # Subgrammars that nothing calls ride with the first sentence, so that EXPORT keeps them.
    spare = set(definitions) - called
    for block in sentences:
        names = spare.union(*(needs[call] for call in calls_in([block.words])))
        spare = set()
        sentence = as_sentence(block.words, block.comments + [comments[n] for n in sorted(names)])
        sentence.source, sentence.line = source, block.lines[0][0]
        yield sentence


def write(definitions: Definitions, sentences: Iterable[tuple[list[str], Phrase]]) -> Iterator[str]:
    """The subgrammars, and then each sentence under its comments."""
    for name in sorted(definitions):
        for phrase in definitions[name]:
            yield _block_text([f"subgrammar {name}"], phrase)
    for comments, words in sentences:
        yield _block_text([line for line in comments if not line.startswith(DEFINITION)], words)


def _block_text(heading: list[str], words: Phrase) -> str:
    lines = list(heading)
    for position, word in enumerate(words, 1):
        cells = [str(position), word.form]
        if word.category is not None:
            cells += [word.category, word.features or "_"]
        cells += [] if word.governor else [_OPEN_GOVERNOR]
        cells += map(spell, word.values)
        cells += [_LEMMA + word.lemma] if word.lemma else []
        lines.append("\t".join(cells))
    return "\n".join([*lines, "", ""])


def _read_blocks(lines: Iterable[Line], source: str, reject: Reject) -> Iterator[_Block]:
    for has_text, group in groupby(lines, lambda line: bool(line[1].strip())):
        run = [(number, text.strip()) for number, text in group]
        body = [line for line in run if not line[1].startswith("#")]
        if not has_text or not body:
            continue
        comments = [t for _, t in run if t.startswith("#") and not t.startswith(DEFINITION)]
        try:
            yield _parse_block(body, comments)
        except MalformedError as error:
            reject(Rejected(source, error.offset, error.cause, "\n".join(t for _, t in run)))


def _parse_block(body: list[Line], comments: list[str]) -> _Block:
    """Faults carry line numbers of the file."""
    name = None
    first, heading = body[0][0], body[0][1].split()
    if heading[0].lower() == "subgrammar":
        if len(heading) != 2 or not NAME.fullmatch(heading[1]):
            raise MalformedError(first, "expected subgrammar and one name, as in: subgrammar date")
        name, body = heading[1], body[1:]
        if not body:
            raise MalformedError(first, f"subgrammar {name} needs its words directly below it")
    words = tuple(_parse_word(line, place, len(body)) for place, line in enumerate(body, 1))
    numbers = [number for number, _ in body]
    heads = []
    for position, (number, word) in enumerate(zip(numbers, words, strict=True), 1):
        modifiee = word.governor.modifiee if word.governor else 0
        if not modifiee and not name:
            raise MalformedError(number, "G=* belongs in a subgrammar; a root modifies itself")
        if modifiee == position and name:
            raise MalformedError(number, "write G=* for the phrase's head, as its call gives its G")
        heads.append("0" if modifiee == position else str(modifiee))
    parse_heads(heads, numbers)
    if heads.count("0") > 1:
        second = heads.index("0", heads.index("0") + 1)
        cause = f"word {second + 1} is a second {'head' if name else 'root'}; G must form one tree"
        raise MalformedError(numbers[second], cause)
    return _Block(name, words, body, comments)


def _parse_word(line: Line, position: int, length: int) -> Word:
    number, text = line
    cells = _cells(text)
    if cells[0] != str(position):
        missing = cells[0] in ("1", "subgrammar")
        hint = "; is a blank line missing above it?" if missing else ""
        raise MalformedError(number, f"expected word {position}, found {quoted(cells[0])}{hint}")
    if len(cells) > 2 and cells[1].startswith("@") and _ROLE_LIKE.match(cells[2]):
        if len(cells) > 3 or not NAME.fullmatch(cells[1][1:]):
            raise MalformedError(number, "a call has a name and G only, as in: 3 @date G=obl-1")
        return Word(cells[1], None, "", _parse_values(cells[2:], number, length))
    if len(cells) < 5 or _ROLE_VALUE.fullmatch(cells[2]) or cells[2] == "_":
        cause = "expected position, word, category, features (or _) and role values"
        raise MalformedError(number, f"{cause}, as in: 2 the det type=definite G=det-3")
    lemma = cells.pop().removeprefix(_LEMMA) if cells[-1].startswith(_LEMMA) else None
    features = _parse_features(cells[3], number)
    return Word(cells[1], cells[2], features, _parse_values(cells[4:], number, length), lemma)


def _cells(text: str) -> list[str]:
    """Spaces separate cells too, except in the word and lemma of a line that is set with tabs."""
    cells = [cell.strip() for cell in text.split("\t") if cell.strip()]
    if len(cells) < 5:
        return text.split()
    rest = ([cell] if cell.startswith(_LEMMA) else cell.split() for cell in cells[4:])
    return cells[:4] + [cell for pieces in rest for cell in pieces]


def _parse_features(cell: str, number: int) -> str:
    if cell == "_":
        return ""
    if _ROLE_LIKE.match(cell) and _ROLE_VALUE.fullmatch(cell):
        raise MalformedError(number, "the features are missing; write _ for none")
    features = cell.split("|")
    for feature in features:
        if not _FEATURE.fullmatch(feature):
            cause = f"the feature {quoted(feature)} is not name=value; join features with |"
            raise MalformedError(number, cause)
    if len({feature.partition("=")[0] for feature in features}) < len(features):
        raise MalformedError(number, f"{quoted(cell)} gives one feature two values")
    return cell


def _parse_values(cells: Sequence[str], number: int, length: int) -> tuple[RoleValue, ...]:
    values: dict[str, RoleValue | None] = {}
    for cell in cells:
        found = _ROLE_VALUE.fullmatch(cell)
        if not found and cell != _OPEN_GOVERNOR:
            cause = f"{quoted(cell)} is not a role value; write role=label-modifiee, as in G=det-3"
            raise MalformedError(number, cause)
        role = found[1] if found else "G"
        if role not in ROLES:
            raise MalformedError(number, f"there is no role {role}, only {', '.join(ROLES)}")
        if role in values:
            raise MalformedError(number, f"the role {role} has two values")
        if found and not 1 <= int(found[3]) <= length:
            cause = f"the modifiee of {quoted(cell)} must be from 1 to {length}"
            raise MalformedError(number, f"{cause}; a root or an empty need modifies itself")
        values[role] = RoleValue(role, found[2], int(found[3])) if found else None
    if "G" not in values:
        raise MalformedError(number, "the word has no governor role, such as G=det-3")
    return tuple(value for role in ROLES if (value := values.get(role)))


def _undefined_call(block: _Block, definitions: Definitions, source: str) -> Rejected | None:
    for word, (number, _) in zip(block.words, block.lines, strict=True):
        if word.call and word.call not in definitions:
            cause = (
                f"this file has no subgrammar {word.call}.{did_you_mean(word.call, definitions)}"
            )
            return Rejected(source, number, cause, "\n".join(text for _, text in block.lines))
    return None


def _needs(definitions: Definitions, blocks: list[_Block], source: str) -> dict[str, set[str]]:
    """Each subgrammar with all that it calls, directly or not."""
    try:
        order = callees_first(definitions)
    except CycleError as error:
        cycle = error.args[1][::-1]
        line = next(
            number
            for block in blocks
            for word, (number, _) in zip(block.words, block.lines, strict=True)
            if [block.subgrammar, word.call] == cycle[:2]
        )
        cause = f"a subgrammar may not call itself: {' calls '.join(cycle)}"
        raise InputError(source, line, cause) from None
    needs: dict[str, set[str]] = {}
    for name in order:
        needs[name] = {name}.union(*(needs[call] for call in calls_in(definitions[name])))
    return needs


@dataclass(frozen=True)
class CdgTextOptions(Options):
    """The options of EXPORT for a corpus as CDG annotations."""

    roles: str = option("all", "write the need roles too, or not", choices=("all", "governor"))
    tags: str | None = option(None, "the tags to write as categories", choices=("upos", "xpos"))


def cdg_annotations(session: Session, stored: Stored, options: CdgTextOptions) -> Iterable[str]:
    """The pieces of the file. A treebank's need roles are derived as INDUCE derives them."""
    corpus, settings = Corpus.of(stored), CdgOptions(roles=options.roles, tags=options.tags)
    prepare_role_values(session, corpus, settings, keep_calls=True)
    sentences = annotated_sentences(session, corpus, lemmas=True)
    comments: dict[int, str] = dict(
        session.rows(f"SELECT sentence_id, comments FROM {corpus.sentences}")
    )
    if headless := comments.keys() - sentences.keys():
        raise QueryError(
            f"Sentence {min(headless)} of {stored.name} has a word with no head, which this"
            " format cannot hold. Leave such sentences out with CREATE CORPUS."
        )
    return write(
        subgrammars_of(session, corpus, settings, lemmas=True),
        (
            (comments[number].split("\n") if comments[number] else [], words)
            for number, words in sentences.items()
        ),
    )


def _parses(session: Session, parses: Stored, options: Options) -> Iterable[str]:
    return conllu.write(parsed_sentences(session, parses))


FORMAT = CorpusFormat(
    name="cdg",
    extensions=(".cdg",),
    recognises=lambda sample: SURE * sample.mostly(WORD_LINE.match),
    read=with_one_tag(read),
    richness=7,
    writers=(
        Writer(("cdg",), "corpus", (), cdg_annotations, CdgTextOptions),
        Writer(("conllu",), "parses", ("cdg",), _parses),
    ),
)
