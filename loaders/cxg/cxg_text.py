"""Construction grammars as text that people can type: one pattern a line.

A line may end in a frequency. Comments begin with # or --, and these carry meaning:
`# tags = xpos`, `# punctuation = keep`, `# <17> = "week" "month"` and `# C3 = "in" "on"`.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...kb.cxg.options import CxgOptions
from ...kb.cxg.written import WrittenConstruction, WrittenGrammar, read_written, store_written
from ...kb.errors import InputError, QueryError
from ...kb.options import Options, option
from ...kb.patterns.model import (
    SLOT_REGEX,
    Slot,
    fold_word,
    parse_pattern,
    parse_slot,
    show_pattern,
    show_slot,
)
from ...kb.patterns.units import CLASS_PREFIX
from ...kb.store.catalog import Stored
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ..files.paths import file_source
from ..files.source import input_files
from ..files.text import Line, read_lines
from ..formats import SURE, FileOptions, GrammarFormat, Loading, Sample, Writer

_COMMENT = re.compile(r"\s*(#|--|$)")
_CONSTRUCTION = re.compile(r"\s*(\[.*\])\s*(\d{1,15})?\s*")
_WITHOUT_COMMENT = re.compile(r"""(?:"(?:[^"\\]|\\.)*"|`(?:[^`\\]|\\.)*`|[^\]])*+\](\s*\d+)?""")
_SETTING = re.compile(r"\s*#\s*(tags|punctuation)\s*=\s*(\w+)\s*")
_MEMBERS = re.compile(rf"\s*#\s*(?:<([\w-]+)>|{CLASS_PREFIX}(\d+))\s*=(.*)")
_SMART_QUOTES = re.compile(r"(?<=[\[\s])[“„]([^\"“”\s]+)[”“](?=[\]\s])")
_TAGGED_WORD = re.compile(r"[\[\s][^\s\"`]+/[A-Z][^\s\"`]*[\]\s]")


def _recognises(sample: Sample) -> float:
    """Whether most lines are patterns, and not the bracketed chunks of tagged text."""
    body = [line for line in sample.lines if not _COMMENT.match(line)]
    patterns = [
        line for line in body
        if _CONSTRUCTION.fullmatch(_strip_comment(line)) and not _TAGGED_WORD.search(line)
    ]  # fmt: skip
    return SURE * (2 * len(patterns) >= len(body) > 0)


def read(lines: Iterable[Line], source: str) -> WrittenGrammar:
    """The grammar in a file."""
    grammar = WrittenGrammar()
    for number, line in lines:
        try:
            if setting := _SETTING.fullmatch(line):
                value = CxgOptions.specs()[setting[1]].convert(setting[2])
                grammar.settings[setting[1]] = str(value)
            elif members := _MEMBERS.fullmatch(line):
                table = grammar.domains if members[1] else grammar.classes
                for word in re.findall(SLOT_REGEX, members[3]):
                    form = parse_slot(word).value if word[0] in "\"'" else word
                    label = members[1] or members[2]
                    if word != "," and table.setdefault(fold_word(form or ""), label) != label:
                        grammar.relisted.append(form or "")
            elif not _COMMENT.match(line):
                grammar.constructions.append(_construction(line, source, number))
        except QueryError as error:
            raise InputError(source, number, str(error)) from None
    return grammar


def write(grammar: WrittenGrammar, frequencies: bool) -> Iterator[str]:
    """The file's lines."""
    for name, value in grammar.settings.items():
        yield f"# {name} = {value}\n"
    for construction in grammar.constructions:
        counted = frequencies and construction.frequency is not None
        yield show_pattern(construction.pattern) + (
            f"\t{construction.frequency}\n" if counted else "\n"
        )
    for table, shape in ((grammar.domains, "<{}>"), (grammar.classes, CLASS_PREFIX + "{}")):
        members = defaultdict(list)
        for word, label in table.items():
            members[label].append(show_slot(Slot("lex", word)))
        for label, words in members.items():
            yield f"# {shape.format(label)} = {' '.join(words)}\n"


def _strip_comment(line: str) -> str:
    kept = _WITHOUT_COMMENT.match(line)
    return kept[0] if kept and _COMMENT.match(line, kept.end()) else line


def _construction(line: str, source: str, number: int) -> WrittenConstruction:
    # Word processors curl the quotes that people type.
    found = _CONSTRUCTION.fullmatch(_strip_comment(_SMART_QUOTES.sub(r'"\1"', line)))
    if found is None:
        raise QueryError('expected a pattern in square brackets, such as ["give" PRON NOUN]')
    frequency = int(found[2]) if found[2] else None
    return WrittenConstruction(parse_pattern(found[1]), frequency, source, number)


@dataclass(frozen=True)
class CxgFileOptions(FileOptions):
    """The options of LOAD for typed constructions."""

    domains: str | None = option(None, "a stored dictionary for the <domain> slots")
    constituents: str | None = option(None, "a constituents grammar for the TAG-PHRASE slots")
    tags: str | None = option(
        None, "what the tags are (upos if they all are)", choices=("upos", "xpos")
    )
    punctuation: str | None = option(
        None, "whether punctuation marks count as words (remove)", choices=("remove", "keep")
    )


@dataclass(frozen=True)
class CxgTextOptions(Options):
    """The options of EXPORT for a construction grammar as text."""

    frequencies: bool = option(False, "write each construction's frequency after it")


def _load(job: Loading, options: CxgFileOptions) -> Draft:
    source = file_source(job.path)
    grammar = read(read_lines(source, options.encoding, job.session.reporter), source.name)
    given = {"tags": options.tags, "punctuation": options.punctuation}
    grammar.settings |= {name: value for name, value in given.items() if value}
    if not grammar.constructions:
        raise InputError(source.name, None, "it holds no constructions")
    with job.create("cxg") as draft:
        store_written(job.session, draft, grammar, options.domains, options.constituents)
        draft.inputs = input_files([source])
    return draft


def _export(session: Session, stored: Stored, options: CxgTextOptions) -> Iterable[str]:
    return write(read_written(session, stored), options.frequencies)


FORMAT = GrammarFormat(
    name="cxg",
    extensions=(".cxg",),
    recognises=_recognises,
    load=_load,
    options=CxgFileOptions,
    writers=(Writer(("cxg", "txt"), "grammar", ("cxg",), _export, CxgTextOptions),),
)
