"""The lexicon learner's lexicons, as `lex(...)` facts or tables, and its category inventories.

Categories stay text until the notation is known; kb/categorial/cll/written.py then reads them.
"""

import math
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import islice

from ...kb.categorial.cll import loaded
from ...kb.categorial.cll.loaded import written_entries
from ...kb.categorial.cll.options import NotationOptions
from ...kb.categorial.cll.written import Entry, WrittenCategory, WrittenEntry, show_category
from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError
from ...kb.reporting import Reporter, SilentReporter
from ...kb.store.catalog import Stored
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ..corpora.blocks import quoted
from ..files.paths import find_sources
from ..files.source import Source, input_files
from ..files.tables import decimal_number, read_table, shows_header
from ..files.text import read_lines
from ..formats import SIGNATURE, SURE, FileOptions, GrammarFormat, Loading, Sample, Writer
from .prolog_facts import ATOM, facts, quoted_atom, unquoted

FACT_START = re.compile(r"\s*lex\s*\(")
_FACT = re.compile(
    rf"lex\s*\(\s*(?:cc\s*\(\s*(?P<closed>{ATOM})\s*\)|(?P<open>{ATOM}))\s*,"
    r"\s*(?P<category>(?:[^,\[]|\[[^\]]*\])+?)\s*(?:,\s*(?P<frequency>[^,\s]+)\s*)?\)"
)
_CLOSED_WORD = re.compile(r"cc\((.+)\)")
_WORD = ("word", "form", "token", "entry", "lexeme")
_CATEGORY = ("category", "cat", "categories", "type")
_FREQUENCY = ("frequency", "count", "freq", "frequencies", "probability", "weight")
_NUMBER = re.compile(r"[-+]?\.?\d[\d.e+-]*")
_THOUSANDS_OR_DECIMAL = re.compile(r"[1-9]\d{0,2},\d{3}")
_SAMPLE_LINES = 200


def read_lexicon(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[list[WrittenEntry], list[InputFile]]:
    """The entries in order, and the files read. A missing frequency is 1."""
    sources = find_sources(path, reporter)
    entries = [entry for source in sources for entry in _entries(source, encoding, reporter)]
    if not entries:
        raise InputError(path, None, "it has no lex(...) facts and no rows of word and category")
    return entries, input_files(sources)


def read_inventory(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[list[WrittenCategory], list[InputFile]]:
    """The categories, one a line, and the files read. # and % begin comments."""
    sources = find_sources(path, reporter)
    categories = []
    for source in sources:
        for number, line in read_lines(source, encoding, reporter):
            text = re.split("[#%]", line)[0].strip().strip(",;").strip('"').strip()
            if text and text.lower() not in _CATEGORY:
                categories.append(WrittenCategory(text, source.name, number))
    if not categories:
        raise InputError(path, None, "it has no categories; write one on each line")
    return categories, input_files(sources)


def lexicon_facts(entries: Iterable[Entry], notation: str) -> Iterator[str]:
    """A line `lex(word, category, frequency).` for each entry."""
    for entry in entries:
        word = f"cc({quoted_atom(entry.word)})" if entry.is_closed else quoted_atom(entry.word)
        yield f"lex({word}, {show_category(entry.category, notation)}, {_number(entry)}).\n"


def lexicon_table(entries: Iterable[Entry], notation: str) -> Iterator[str]:
    """The lines of a tab-separated table, in which a closed-class word is cc(word)."""
    yield "word\tcategory\tfrequency\n"
    for entry in entries:
        word = f"cc({entry.word})" if entry.is_closed else entry.word
        word = '"' + word.replace('"', '""') + '"' if '"' in word else word
        yield f"{word}\t{show_category(entry.category, notation)}\t{_number(entry)}\n"


def _number(entry: Entry) -> str:
    is_count = not entry.is_closed and entry.frequency == int(entry.frequency)
    return str(int(entry.frequency) if is_count else float(entry.frequency))


def _entries(source: Source, encoding: str | None, reporter: Reporter) -> Iterator[WrittenEntry]:
    lines = (text for _, text in read_lines(source, encoding, SilentReporter()) if text.strip())
    sample = list(islice(lines, _SAMPLE_LINES))
    if any(map(FACT_START.match, sample)):
        yield from _fact_entries(source, encoding, reporter)
        return
    is_counted = any(map(_shows_frequencies, sample))
    columns = (_WORD, _CATEGORY, _FREQUENCY) if is_counted else (_WORD, _CATEGORY)
    for number, (word, text, *count) in read_table(source, columns, encoding, reporter):
        closed = _CLOSED_WORD.fullmatch(word)
        category = WrittenCategory(text, source.name, number)
        frequency = _frequency(count[0] if count else "1", category)
        yield WrittenEntry(closed[1] if closed else word, category, frequency, bool(closed))


def _shows_frequencies(line: str) -> bool:
    """Whether it is a header with that column, or a row with a number after its category."""
    cells = re.findall(r'[^\s;,|"]+', line.lower())
    if all(set(names).intersection(cells) for names in (_WORD, _CATEGORY, _FREQUENCY)):
        return True
    return any(map(_NUMBER.fullmatch, cells[2:]))


def _fact_entries(
    source: Source, encoding: str | None, reporter: Reporter
) -> Iterator[WrittenEntry]:
    for number, fact in facts(read_lines(source, encoding, reporter), "lex"):
        found = _FACT.fullmatch(fact)
        if found is None or not (word := unquoted(found["closed"] or found["open"])):
            cause = f"{quoted(fact)} is not of the form lex(word, category, frequency)."
            raise InputError(source.name, number, cause)
        text = found["category"].strip("'\"").replace("\\\\", "\\")
        category = WrittenCategory(text, source.name, number)
        frequency = _frequency(found["frequency"] or "1", category)
        yield WrittenEntry(word, category, frequency, bool(found["closed"]))


def _frequency(text: str, place: WrittenCategory) -> float:
    if _THOUSANDS_OR_DECIMAL.fullmatch(text):
        readings = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        cause = f"the frequency {quoted(text)} may mean {readings}; write one of those"
        raise InputError(place.source, place.line, cause)
    value = decimal_number(text)
    if not 0 < value < math.inf:
        cause = f"the frequency {quoted(text)} is not a number above 0, such as 25 or 0.5"
        raise InputError(place.source, place.line, cause)
    return value


_HEADER = re.compile(r"(?i)(?=.*\b(word|entry|form)s?\b).*\b(cat|category|categories)\b")
_CATEGORY_ROW = re.compile(
    r'(?i)([^\t,;]+[\t,;]){1,2}"?\(*(s|np?|pp)([/\\][\w()/\\]+)?"?([\t,;]|$)'
)


def facts_text(session: Session, grammar: Stored, options: NotationOptions) -> Iterable[str]:
    """The lexicon as the paper's lex(...) facts."""
    return lexicon_facts(written_entries(session, grammar.id), options.notation)


def table_text(session: Session, grammar: Stored, options: NotationOptions) -> Iterable[str]:
    """The same entries as a tab-separated table."""
    return lexicon_table(written_entries(session, grammar.id), options.notation)


def _recognises(sample: Sample) -> float:
    """Whether it has lex(...) facts, or is a table of words and categories."""
    lines = sample.lines
    if any(map(FACT_START.match, lines)):
        return SIGNATURE
    if not lines or sample.suffix not in (".csv", ".tsv"):
        return 0
    # A corpus may mention a category, or have a column of them, but seldom in so few words.
    categorised = sum(bool(_CATEGORY_ROW.match(line)) for line in lines)
    has_header = bool(_HEADER.match(lines[0])) or shows_header(lines, [["word"], ["category"]])
    return SURE * ((has_header and categorised > 0) or categorised > len(lines) / 2)


@dataclass(frozen=True)
class CllFileOptions(loaded.LexiconOptions, FileOptions):
    """The options of LOAD for a lexicon of lex(...) facts, or a table of the same."""


def _load(job: Loading, options: CllFileOptions) -> Draft:
    lexicon, inputs = read_lexicon(job.path, options.encoding, job.session.reporter)
    with job.create("cll") as draft:
        loaded.store_loaded_lexicon(job.session, draft, lexicon, options)
        draft.inputs = inputs
    return draft


FORMAT = GrammarFormat(
    name="cll",
    recognises=_recognises,
    load=_load,
    options=CllFileOptions,
    writers=(
        Writer(("pl",), "grammar", ("cll",), facts_text, NotationOptions),
        Writer(("tsv",), "grammar", ("cll",), table_text, NotationOptions),
    ),
)
