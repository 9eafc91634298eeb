"""Construction grammars as text that people can type: one pattern a line.

A line may end in a frequency. A line `construction NAME` names the patterns below it, up to a
blank line, and a line `gloss: ...` there says what they mean. Comments begin with # or --, and
these carry meaning: `# tags = xpos`, `# punctuation = keep`, `# <17> = "week" "month"` and
`# C3 = "in" "on"`. A member such as `"week/NOUN"` is a lemma with its part of speech.
"""

import re
from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from ...kb.cxg.options import CxgOptions
from ...kb.cxg.written import WrittenConstruction, WrittenGrammar, read_written, store_written
from ...kb.domains.members import fold_member
from ...kb.errors import InputError, QueryError
from ...kb.options import Options, option
from ...kb.patterns.mistakes import check_tags
from ...kb.patterns.model import Slot
from ...kb.patterns.parser import QUOTED_TAG, ROW_SLOT, WORD, parse_pattern, unquoted
from ...kb.patterns.printing import show_pattern, show_slot
from ...kb.patterns.stored import Construction
from ...kb.patterns.units import CLASS_PREFIX
from ...kb.store.catalog import Stored
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ..files.paths import file_source
from ..files.source import input_files
from ..files.text import Line, read_lines
from ..formats import SURE, FileOptions, GrammarFormat, Loading, Sample, Writer

_MOST_ERRORS = 100
_COMMENT = re.compile(r"\s*(#|--|$)")
_QUOTED = rf"{WORD}|{QUOTED_TAG}"
_PATTERN_LINE = re.compile(
    rf"""\s*(\[(?:{_QUOTED}|\w\[\w+\]|[^\]])*+\]|(?i:cql)\s*'(?:[^']|'')*+'
        |\{{(?:{_QUOTED}|[^}}]|\}}(?!\s*(?:\d+\s*)?(?:\#|--|$)))*+\}})
    \s*(\d{{1,15}})?\s*(?:(?:\#|--).*)?""",
    re.VERBOSE,
)
_HEADING = re.compile(r"(?i)\s*construction\s+(\S+)(?:\s+(\d{1,15}))?\s*(?:(?:#|--).*)?")
_GLOSS = re.compile(r"(?i)\s*gloss\s*:(.*)")
# UCxn keeps . , | = : and # for its own use.
_NAME = re.compile(r"[^\W\d]\w*(?:-\w+)*")
_SETTING = re.compile(r"\s*#\s*(tags|punctuation)\s*=\s*(\w+)\s*")
_MEMBERS = re.compile(rf"\s*#\s*(?:<([\w-]+)>|{CLASS_PREFIX}(\d+))\s*=(.*)")
_SMART_QUOTES = re.compile(r"(?<=[\[\s({=~])[“„]([^\"“”]+)[”“](?=[\]\s),}])")
_TAGGED_WORD = re.compile(r"[\[\s][^\s\"`]+/[A-Z][^\s\"`]*[\]\s]")


def _recognises(sample: Sample) -> float:
    """Whether most lines are patterns, and not the bracketed chunks of tagged text."""
    body = [line for line in sample.lines if not _COMMENT.match(line)]
    patterns = sum(map(_looks_like_pattern, body))
    headings = sum(bool(_HEADING.fullmatch(line) or _GLOSS.match(line)) for line in body)
    return SURE * (patterns > 0 and 2 * (patterns + headings) >= len(body))


def _looks_like_pattern(line: str) -> bool:
    found = _PATTERN_LINE.fullmatch(line)
    is_json = line.lstrip().startswith("{") and ("=" not in line or re.search(r'"\s*:', line))
    return bool(found) and not is_json and not _TAGGED_WORD.search(line)


def read(lines: Iterable[Line], source: str) -> WrittenGrammar:
    """The grammar in a file."""
    grammar, is_open = WrittenGrammar(), False
    written, errors = grammar.constructions, []
    for number, line in lines:
        try:
            if setting := _SETTING.fullmatch(line):
                value = CxgOptions.specs()[setting[1]].convert(setting[2])
                grammar.settings[setting[1]] = str(value)
            elif members := _MEMBERS.fullmatch(line):
                _add_members(grammar, members)
            elif _COMMENT.match(line):
                # Word processors put a blank line after every line, a heading too.
                is_open = is_open and bool(line.strip() or not written[-1].construction.patterns)
            elif re.match(r"(?i)\s*construction\b", line):
                written.append(WrittenConstruction(_named(line), source, number))
                is_open = True
            else:
                is_open = is_open or _continues(line, written)
                if not is_open:
                    written.append(WrittenConstruction(Construction(()), source, number))
                written[-1] = written[-1]._replace(
                    construction=_with(written[-1].construction, line)
                )
        except QueryError as error:
            errors.append(InputError(source, number, str(error)))
            if re.match(r"(?i)\s*construction\b", line):
                # What stands below a bad heading is not at fault.
                written.append(WrittenConstruction(Construction((), line), source, number))
                is_open = True
            if len(errors) == _MOST_ERRORS:
                break
    errors = errors or [
        InputError(source, heading, f"{construction.name} has no pattern below it")
        for construction, _, heading in written
        if not construction.patterns
    ]
    if errors:
        errors[0].all_errors = errors
        raise errors[0]
    return grammar


def _continues(line: str, written: list[WrittenConstruction]) -> bool:
    """An indented line stays with the heading above it, even after a blank line."""
    return line[0].isspace() and bool(written and written[-1].construction.name)


def _add_members(grammar: WrittenGrammar, members: re.Match[str]) -> None:
    table, label = grammar.domains if members[1] else grammar.classes, members[1] or members[2]
    for word in re.findall(ROW_SLOT, members[3]):
        form = unquoted(word) if word[0] in "\"'" else word
        if word != "," and table.setdefault(fold_member(form), label) != label:
            grammar.relisted.append(form)


def _named(line: str) -> Construction:
    heading = _HEADING.fullmatch(line)
    if not heading or not _NAME.fullmatch(heading[1]):
        raise QueryError(
            "a construction's name is letters, digits, _ and -, as in: construction Double-object"
        )
    return Construction((), heading[1], frequency=int(heading[2]) if heading[2] else None)


def _with(construction: Construction, line: str) -> Construction:
    """The construction with one more line: a pattern, or its gloss."""
    if gloss := _GLOSS.fullmatch(line):
        if construction.name is None:
            raise QueryError("a gloss stands below a line such as: construction Double-object")
        return construction._replace(
            gloss=" ".join(f"{construction.gloss or ''} {gloss[1]}".split())
        )
    # Word processors curl the quotes that people type.
    line = _SMART_QUOTES.sub(r'"\1"', line)
    if not (found := _PATTERN_LINE.fullmatch(line)):
        if (opening := line.lstrip()[0]) in "[{" and line.count(opening) > line.count(
            "]" if opening == "[" else "}"
        ):
            raise QueryError(f"this {opening} is not closed; a pattern stands on one line")
        raise QueryError(
            'expected a pattern in square brackets, such as ["give" PRON NOUN], or a tree in'
            " braces, such as {~give, obj=_}"
        )
    pattern = parse_pattern(found[1])
    check_tags(pattern)
    frequency = int(found[2]) if found[2] else construction.frequency
    return construction._replace(patterns=(*construction.patterns, pattern), frequency=frequency)


def write(grammar: WrittenGrammar, frequencies: bool) -> Iterator[str]:
    """The file's lines."""
    for name, value in grammar.settings.items():
        yield f"# {name} = {value}\n"
    for construction, _, _ in grammar.constructions:
        counted = frequencies and construction.frequency is not None
        count = f"\t{construction.frequency}" if counted else ""
        if construction.name is None:
            yield f"{construction.label}{count}\n"
            continue
        yield f"construction {construction.name}{count}\n"
        yield f"    gloss: {construction.gloss}\n" if construction.gloss else ""
        yield from (f"    {show_pattern(pattern)}\n" for pattern in construction.patterns)
        yield "\n"
    for table, shape in ((grammar.domains, "<{}>"), (grammar.classes, CLASS_PREFIX + "{}")):
        members = defaultdict(list)
        for word, label in table.items():
            members[label].append(show_slot(Slot("lex", word)))
        for label, words in members.items():
            yield f"# {shape.format(label)} = {' '.join(words)}\n"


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
    writers=(Writer(("cxg", "txt"), "grammar", ("cxg", "constructicon"), _export, CxgTextOptions),),
)
