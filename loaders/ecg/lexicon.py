"""The three files of the lexicon: tokens, word forms (.ecgmorph) and the table (.morph)."""

import re
from collections.abc import Container, Iterator

from ...kb.ecg.definitions import Inflection, Place, Problem, Token, WordForm
from .notation import ATOM, NAME, PATH, VALUE, content_lines, error, normal_path, quoted

_ASSIGNMENT = re.compile(rf"({PATH})\s*<--\s*({VALUE})")
_TABLE_PARTS = ("constructional", "meaning")


def read_tokens(text: str, start: Place, problems: list[Problem]) -> Iterator[Token]:
    """Lines of `lemma :: Construction :: path <-- value :: ...`."""
    for place, line in content_lines(text, start):
        lemma, _, rest = (part.strip() for part in line.partition("::"))
        construction, *fields = _split(rest, "::")
        if not lemma or not re.fullmatch(NAME, construction):
            cause = f"expected lemma :: Construction :: path <-- value, but found {quoted(line)}"
            problems.append(error(place, cause))
            continue
        assignments = []
        for field in filter(None, fields):
            if match := _ASSIGNMENT.fullmatch(field):
                assignments.append((normal_path(match[1]), match[2]))
            else:
                problems.append(error(place, f"expected path <-- value, but found {quoted(field)}"))
        yield Token(lemma, construction, tuple(assignments), place)


def read_word_forms(
    text: str, start: Place, lemmas: Container[str], problems: list[Problem]
) -> Iterator[WordForm]:
    """Lines of `form lemma tags lemma tags ...`, less the readings that no analysis can use.

    A form with `_` is kept whatever its lemma, since it makes two words fuse.
    """
    for number, line in enumerate(text.split("\n"), start.line):
        fields = line.split()
        if not fields or fields[0].startswith("#"):
            continue
        if len(fields) % 2 == 0 or len(fields) == 1:
            cause = f"expected a word form, then pairs of lemma and tags, but found {quoted(line)}"
            problems.append(error(Place(start.source, number), cause))
            continue
        for at in range(1, len(fields), 2):
            if fields[at] in lemmas or "_" in fields[0]:
                yield WordForm(fields[0], fields[at], _key(fields[at + 1]))


def read_table(
    text: str, start: Place, inflections: dict[str, Inflection], problems: list[Problem]
) -> None:
    """Add rows of `key :: path, value, ... :: Type, ...` to `inflections`."""
    part = None
    for place, line in content_lines(text, start):
        if line.lower() in _TABLE_PARTS:
            part = line.lower()
            continue
        if part is None:
            cause = "expected a line 'Constructional' or 'Meaning' before the first row"
            problems.append(error(place, cause))
            part = _TABLE_PARTS[0]
        row = _table_row(line, place)
        if row is None:
            cause = f"expected key :: path, value, ... :: Type, ..., but found {quoted(line)}"
            problems.append(error(place, cause))
            continue
        old = inflections.get(row.key, Inflection(row.key, place=place))
        if part == "meaning":
            inflections[row.key] = row._replace(constructional=old.constructional)
        else:
            inflections[row.key] = old._replace(constructional=row.meaning)


def _table_row(line: str, place: Place) -> Inflection | None:
    """The row as one of the part Meaning, if it is well-formed."""
    fields = _split(line, "::")
    if len(fields) != 3 or not fields[0]:
        return None
    items, types = ([item for item in _split(field, ",") if item] for field in fields[1:])
    paths, values = items[::2], items[1::2]
    expected = ((PATH, paths), (VALUE, values), (NAME, types))
    if len(items) % 2 or not all(re.fullmatch(p, text) for p, texts in expected for text in texts):
        return None
    assignments = tuple(zip(map(normal_path, paths), values, strict=True))
    return Inflection(_key(fields[0]), (), assignments, tuple(types), place)


def _key(tags: str) -> str:
    return ",".join(sorted(tag.strip() for tag in re.split("[/,]", tags)))


def _split(text: str, separator: str) -> list[str]:
    """The stripped fields between the separators that stand outside atoms."""
    fields, start = [], 0
    for match in re.finditer(f"{ATOM}|{separator}", text):
        if match[0] == separator:
            fields.append(text[start : match.start()].strip())
            start = match.end()
    return [*fields, text[start:].strip()]
