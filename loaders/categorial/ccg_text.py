"""Lexicons in the text format of nltk.ccg.lexicon: primitives, families and entries."""

import re
import unicodedata
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass

from ...kb.categorial.categories import (
    CONJ,
    LONGEST_CATEGORY,
    Category,
    atom,
    functor,
    parse_category,
)
from ...kb.categorial.ccg.written import LexiconOptions, store_written_lexicon
from ...kb.categorial.stored_lexicon import WrittenLexicon, read_lexicon
from ...kb.errors import InputError, QueryError, did_you_mean
from ...kb.options import Options
from ...kb.reporting import Reporter
from ...kb.store.catalog import Stored, options_of
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ..files.paths import file_source
from ..files.source import input_files
from ..files.text import read_lines
from ..formats import SIGNATURE, FileOptions, GrammarFormat, Loading, Sample, Writer

_VAR = "var"
_CONJUNCTION = r"var\.,var/.,var"
_CONJUNCTION_SHAPES = (r"(var\var)/var", r"(var/var)\var")
_SPACED = re.compile(r"(\S+)\s+(::|[-=]+>)\s*(.*)")
_COMPACT = re.compile(r"(\S*?[^\s=-])(::|[-=]+>)\s*(.*)")
_RESTRICTION = re.compile(r"(?<=[/\\])[.,_][.,]?")
_RESPELLING = re.compile(r"# gramkb: ([A-Za-z]+) stands for (\w+)")
_DIGITS = ("zero", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine")
_WRITABLE = re.compile(r"(?!:-|.*(?:::|[-=]>))[^\s#]*[^\s#=-]")


def _recognises(sample: Sample) -> float:
    """Whether the first line that is not a comment declares primitives."""
    first = next(filter(None, map(_content, sample.lines)), "")
    return SIGNATURE * bool(re.fullmatch(r":-\s*\w+(\s*,\s*\w+)*,?", first))


def read(lines: Iterable[tuple[int, str]], source: str, reporter: Reporter) -> WrittenLexicon:
    """The lexicon in numbered lines. Whatever is read loosely gets a note."""
    reader, names = _Reader(), {}
    for number, line in lines:
        if not reader.primitives and (respelling := _RESPELLING.fullmatch(line.strip())):
            names[respelling[1]] = respelling[2]
        try:
            reader.read(_content(line), number)
        except QueryError as error:
            raise InputError(source, number, str(error)) from None
    if not reader.entries:
        raise InputError(source, None, r"it holds no entries, such as: sleeps => S\NP")
    for caveat, numbers in reader.caveats.items():
        others = f" and {len(numbers) - 1} more" if len(numbers) > 1 else ""
        reporter.note(f"{source}, line {min(numbers)}{others}: {caveat}.")
    categories = {
        word: sorted(_substituted(category, names, True) for category in found)
        for word, found in reader.entries.items()
    }
    return WrittenLexicon(categories, _substituted(atom(reader.primitives[0]), names))


def write(lexicon: WrittenLexicon, reporter: Reporter) -> Iterator[str]:
    """The text, with families spelled out and conj as NLTK's polymorphic conjunction."""
    used = {c for found in lexicon.categories.values() for c in found if c is not CONJ}
    atoms = [lexicon.root, *(part for category in used for part in _atoms(category))]
    spellings = _in_letters({name for part in atoms for name in (part.name, *part.features)})
    for name, spelling in spellings.items():
        yield f"# gramkb: {spelling} stands for {name}\n"
    primitives = dict.fromkeys([lexicon.root.name, *sorted(part.name for part in atoms)])
    yield f":- {', '.join(spellings.get(name, name) for name in primitives)}\n\n"
    unwritable = [word for word in lexicon.categories if not _WRITABLE.fullmatch(word)]
    for word, categories in lexicon.categories.items():
        for category in () if word in unwritable else categories:
            spelled = _CONJUNCTION if category is CONJ else _substituted(category, spellings, True)
            yield f"{word} => {spelled}\n"
    if spellings:
        pairs = ", ".join(f"{name} as {spelling}" for name, spelling in spellings.items())
        reporter.note(
            f"NLTK reads only the letters A to Z in a category, so the file spells {pairs}."
            " LOAD undoes that."
        )
    if unwritable:
        reporter.note(
            f"NLTK's format cannot spell these, so they are left out: {' '.join(unwritable)}"
        )


def _in_letters(names: set[str]) -> dict[str, str]:
    """A new, distinct spelling for each name of a primitive or feature that NLTK cannot read."""
    spellings: dict[str, str] = {}
    for name in sorted(name for name in names if not (name.isascii() and name.isalpha())):
        spelling = "".join(
            _DIGITS[int(c)] if c.isdecimal() else c * (c.isascii() and c.isalpha())
            for c in unicodedata.normalize("NFKD", name)
        )
        while spelling in ("", _VAR, *names, *spellings.values()):
            spelling += "x"
        spellings[name] = spelling
    return spellings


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


def _substituted(
    category: Category, names: Mapping[str, str], in_features: bool = False
) -> Category:
    if category.is_atom:
        features = (names.get(name, name) if in_features else name for name in category.features)
        return atom(names.get(category.name, category.name), features)
    result, argument = (_substituted(part, names, in_features) for part in category.parts)
    return functor(result, category.slash, argument)


@dataclass(frozen=True)
class CcgFileOptions(LexiconOptions, FileOptions):
    """The options of LOAD for a lexicon in NLTK's format."""


def _load(job: Loading, options: CcgFileOptions) -> Draft:
    source, reporter = file_source(job.path), job.session.reporter
    lexicon = read(read_lines(source, options.encoding, reporter), source.name, reporter)
    with job.create("ccg") as draft:
        store_written_lexicon(job.session, draft, lexicon, options)
        draft.inputs = input_files([source])
    return draft


def _export(session: Session, grammar: Stored, options: Options) -> Iterable[str]:
    """The lexicon in NLTK's format, which has no place for probabilities."""
    root = parse_category(options_of(session, grammar.id).get("root", "S"))
    return write(WrittenLexicon(read_lexicon(session, grammar.id), root), session.reporter)


FORMAT = GrammarFormat(
    name="ccg",
    extensions=(".ccg",),
    recognises=_recognises,
    load=_load,
    options=CcgFileOptions,
    writers=(Writer(("ccg", "lex", "txt"), "grammar", ("ccg",), _export),),
)
