"""Lexicons in the text format of nltk.ccg.lexicon: primitives, families and entries."""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence

from ...kb.categorial.categories import (
    CONJ,
    LONGEST_CATEGORY,
    Category,
    atom,
    functor,
    parse_category,
)
from ...kb.categorial.stored_lexicon import WrittenLexicon
from ...kb.errors import InputError, QueryError, did_you_mean
from ...kb.reporting import Reporter

_VAR = "var"
_CONJUNCTION = r"var\.,var/.,var"
_CONJUNCTION_SHAPES = (r"(var\var)/var", r"(var/var)\var")
_SPACED = re.compile(r"(\S+)\s+(::|[-=]+>)\s*(.*)")
_COMPACT = re.compile(r"(\S*?[^\s=-])(::|[-=]+>)\s*(.*)")
_RESTRICTION = re.compile(r"(?<=[/\\])[.,_][.,]?")
_WRITABLE = re.compile(r"(?!:-|.*(?:::|[-=]>))[^\s#]*[^\s#=-]")


def recognises(sample: Sequence[str]) -> bool:
    """Whether the first line that is not a comment declares primitives."""
    first = next(filter(None, map(_content, sample)), "")
    return bool(re.fullmatch(r":-\s*\w+(\s*,\s*\w+)*,?", first))


def read(lines: Iterable[tuple[int, str]], source: str, reporter: Reporter) -> WrittenLexicon:
    """The lexicon in numbered lines. Whatever is read loosely gets a note."""
    reader = _Reader()
    for number, line in lines:
        try:
            reader.read(_content(line), number)
        except QueryError as error:
            raise InputError(source, number, str(error)) from None
    if not reader.entries:
        raise InputError(source, None, r"it holds no entries, such as: sleeps => S\NP")
    for caveat, numbers in reader.caveats.items():
        others = f" and {len(numbers) - 1} more" if len(numbers) > 1 else ""
        reporter.note(f"{source}, line {min(numbers)}{others}: {caveat}.")
    categories = {word: sorted(found) for word, found in reader.entries.items()}
    return WrittenLexicon(categories, atom(reader.primitives[0]))


def write(lexicon: WrittenLexicon, reporter: Reporter) -> Iterator[str]:
    """The text, with families spelled out and conj as NLTK's polymorphic conjunction."""
    used = {c for found in lexicon.categories.values() for c in found if c is not CONJ}
    names = {part.name for category in used for part in _atoms(category)} - {lexicon.root.name}
    yield f":- {', '.join([lexicon.root.name, *sorted(names)])}\n\n"
    unwritable = [word for word in lexicon.categories if not _WRITABLE.fullmatch(word)]
    for word, categories in lexicon.categories.items():
        for category in () if word in unwritable else categories:
            yield f"{word} => {_CONJUNCTION if category is CONJ else category}\n"
    if unwritable:
        reporter.note(
            f"NLTK's format cannot spell these, so they are left out: {' '.join(unwritable)}"
        )


class _Reader:
    def __init__(self) -> None:
        self.primitives: list[str] = []
        self.families: dict[str, Category] = {}
        self.entries: defaultdict[str, set[Category]] = defaultdict(set)
        self.caveats: defaultdict[str, set[int]] = defaultdict(set)

    def read(self, line: str, number: int) -> None:
        if line.startswith(":-"):
            self._declare(line[2:])
        elif line:
            self._define(line, number)

    def _declare(self, names: str) -> None:
        for name in filter(None, map(str.strip, names.split(","))):
            if not re.fullmatch(r"\w+", name) or name == _VAR:
                raise QueryError(
                    f"{name[:40]!r} cannot be a primitive; list them as in :- S, NP, N"
                )
            self.primitives.append(name)

    def _define(self, line: str, number: int) -> None:
        found = _SPACED.fullmatch(line) or _COMPACT.fullmatch(line)
        if not found or not found[3]:
            raise QueryError("expected word => category, Family :: category, or :- primitives")
        if not self.primitives:
            raise QueryError("the primitives must come first, as in :- S, NP, N")
        name, arrow, definition = found.groups()
        text, brace, semantics = definition.partition("{")
        if brace and not semantics.endswith("}"):
            raise QueryError("the semantics must end the line with }")
        if brace:
            self.caveats["semantics are ignored"].add(number)
        written = parse_category(" ".join(_RESTRICTION.sub("", text).split()))
        category = self._expanded(written, number)
        is_conjunction = str(category) in _CONJUNCTION_SHAPES
        if _RESTRICTION.search(text) and not is_conjunction:
            self.caveats["restrictions on slashes are ignored"].add(number)
        if arrow == "::":
            self.families[name] = category
        elif is_conjunction:
            self.entries[name].add(CONJ)
        elif any(part.name == _VAR for part in _atoms(category)):
            self.caveats["outside a conjunction, var stands only for primitives"].add(number)
            self.entries[name] |= {_substituted(category, {_VAR: p}) for p in self.primitives}
        else:
            self.entries[name].add(category)

    def _expanded(self, written: Category, number: int) -> Category:
        if not written.is_atom:
            result, argument = (self._expanded(part, number) for part in written.parts)
            category = functor(result, written.slash, argument)
            if len(_atoms(category)) > LONGEST_CATEGORY + 1:
                raise QueryError(f"a category has at most {LONGEST_CATEGORY} slashes")
            return category
        if written.name in self.families:
            if written.features:
                self.caveats["features on a family are ignored, as in NLTK"].add(number)
            return self.families[written.name]
        if written.name != _VAR and written.name not in self.primitives:
            hint = did_you_mean(written.name, [*self.primitives, *self.families])
            raise QueryError(f"{written.name} is not a primitive or an earlier family.{hint}")
        return written


def _content(line: str) -> str:
    return line.partition("#")[0].strip()


def _atoms(category: Category) -> list[Category]:
    return [found for part in category.parts for found in _atoms(part)] or [category]


def _substituted(category: Category, names: Mapping[str, str]) -> Category:
    if category.is_atom:
        return atom(names.get(category.name, category.name), category.features)
    result, argument = (_substituted(part, names) for part in category.parts)
    return functor(result, category.slash, argument)
