"""C2xG 2's grammar CSVs, alone or inside a model zip. Nothing is evaluated or unpickled.

C2xG's syn slots are CBOW clusters, so they become word classes (C17); its sem slots become
domains. Their members come from the two categories files, or failing that from the two example
words that each slot's name carries.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ...kb.corpus.sentence import InputFile
from ...kb.corpus.words import fold_word
from ...kb.cxg.written import WrittenConstruction, WrittenGrammar, store_written
from ...kb.errors import InputError
from ...kb.options import option
from ...kb.patterns.model import LONGEST_PATTERN, Slot
from ...kb.patterns.stored import Construction
from ...kb.patterns.units import CLASS_PREFIX
from ...kb.reporting import Reporter, SilentReporter
from ...kb.store.lifecycle import Draft
from ..files.paths import file_source, find_sources
from ..files.source import Source, input_files
from ..files.tables import read_table
from ..files.text import read_lines
from ..formats import SIGNATURE, FileOptions, GrammarFormat, Loading, Sample

_GRAMMAR_FILE = re.compile(r"(?i).*grammar.*\.csv")
_FINAL_GRAMMAR_FILE = re.compile(r"(?i).*grammar_(lex|syn|full)_clusters\.csv")
_CATEGORIES_FILE = re.compile(r"(?i)(.*)categories_(cbow|sg)\.csv")
_HEADER = re.compile(r"(?i)(?=.*\bchunk\b).*\bconstruction\b")
_NUMBER = r"\s*(?:(?:np|numpy)\.\w+\(([0-9]{1,9})\)|([0-9]{1,9}))\s*"
_SLOT = re.compile(rf"\({_NUMBER},{_NUMBER}\)")
_SHOWN_SLOT = re.compile(r"(?:^\[ | (?:--|<|>|\] INTERSECTION \[) +)(?=(?:lex|syn|sem):)")
_KINDS = {1: "lex", 2: "syn", 3: "sem"}


def _recognises(sample: Sample) -> float:
    """Whether these are a model's files, or the lines begin with a grammar's header."""
    is_table = sample.suffix in (".csv", ".tsv") and any(map(_HEADER.match, sample.lines[:5]))
    is_model = any(_FINAL_GRAMMAR_FILE.fullmatch(file.name) for file in sample.files)
    return SIGNATURE * (is_table or is_model)


def read(
    sources: Sequence[Source], encoding: str | None, reporter: Reporter
) -> tuple[WrittenGrammar, list[InputFile]]:
    """The union of the final grammars among the sources, or else of whatever grammars there are."""
    files = (
        [source for source in sources if _FINAL_GRAMMAR_FILE.fullmatch(source.name)]
        or [source for source in sources if _GRAMMAR_FILE.fullmatch(source.name)]
        or [source for source in sources if source.suffix != ".p"][:1]
    )
    grammar = WrittenGrammar(settings={"tags": "classes"})
    tables = {"syn": grammar.classes, "sem": grammar.domains}
    categories = _categories_files(sources, files[0])
    for kind, source in categories.items():
        tables[kind].update(_categories(source, encoding, reporter))
    examples: dict[str, dict[str, str]] = {"syn": {}, "sem": {}}
    for source in files:
        grammar.constructions += _constructions(source, encoding, reporter, examples)
    for kind, table in tables.items():
        if kind not in categories and examples[kind]:
            table.update(examples[kind])
            reporter.note(
                f"No categories_{'cbow' if kind == 'syn' else 'sg'}.csv was found, so each {kind}"
                " class holds only the example words in its name, and will match little."
            )
    return grammar, input_files([*files, *categories.values()])


def _categories_files(sources: Sequence[Source], grammar: Source) -> dict[str, Source]:
    """Those among the sources, or those of the same model that lie beside a lone grammar file."""
    if len(sources) == 1 and grammar.path.suffix.lower() != ".zip":
        sources = [
            file_source(path)
            for path in sorted(grammar.path.parent.iterdir())
            if (found := _CATEGORIES_FILE.fullmatch(path.name))
            and grammar.path.name.startswith(found[1].rstrip("."))
        ]
    return {
        "syn" if found[2].lower() == "cbow" else "sem": source
        for source in sources
        if (found := _CATEGORIES_FILE.fullmatch(source.name))
    }


def _categories(source: Source, encoding: str | None, reporter: Reporter) -> dict[str, str]:
    members: dict[str, str] = {}
    for line, (word, category) in read_table(
        source, [["word"], ["category"]], encoding, reporter, has_other_columns=True
    ):
        members.setdefault(fold_word(word), str(_whole_number(category, source, line)))
    return members


def _constructions(
    source: Source, encoding: str | None, reporter: Reporter, examples: dict[str, dict[str, str]]
) -> Iterator[WrittenConstruction]:
    header = next(
        (t for _, t in read_lines(source, encoding, SilentReporter()) if "chunk" in t.lower()), ""
    )
    if "construction" not in header.lower():
        raise InputError(source.name, 1, "expected a header with Chunk and Construction")
    columns = [["chunk"], ["construction"]] + [["frequency"]] * ("frequency" in header.lower())
    for line, (chunk, shown, *counted) in read_table(
        source, columns, encoding, reporter, has_other_columns=True
    ):
        codes = [(int(m[1] or m[2]), int(m[3] or m[4])) for m in _SLOT.finditer(chunk)]
        if not 1 <= len(codes) <= LONGEST_PATTERN or re.search(r"[^(),\s]", _SLOT.sub("", chunk)):
            raise InputError(source.name, line, f"Chunk is not a tuple of (type, id): {chunk[:60]}")
        names = _SHOWN_SLOT.split(shown.removesuffix("]").rstrip())[1:]
        if [name[:3] for name in names] != [_KINDS.get(kind) for kind, _ in codes]:
            raise InputError(source.name, line, "Chunk and Construction list different slots")
        slots = []
        for (_, number), name in zip(codes, names, strict=True):
            kind, value = name[:3], name[4:].strip()
            if kind != "lex":
                for word in value.split("_")[1:]:
                    if word and (word != "unique" or value.split("_")[1] != "unique"):
                        examples[kind].setdefault(fold_word(word), str(number))
                value = f"{CLASS_PREFIX}{number}" if kind == "syn" else str(number)
            slots.append(Slot(kind, value))
        frequency = _whole_number(counted[0], source, line) if counted else None
        yield WrittenConstruction(
            Construction((tuple(slots),), frequency=frequency), source.name, line
        )


def _whole_number(text: str, source: Source, line: int) -> int:
    found = re.fullmatch(r"([0-9]{1,15})([.,]0+)?", text)
    if found is None:
        raise InputError(source.name, line, f"expected a whole number, found {text[:40]!r}")
    return int(found[1])


@dataclass(frozen=True)
class C2xgOptions(FileOptions):
    """The options of LOAD for C2xG's files."""

    members: str | None = option(None, "a glob for the grammar files to take from a model")


def _load(job: Loading, options: C2xgOptions) -> Draft:
    sources = find_sources(job.path, SilentReporter(), keep_binary=True)
    if options.members is not None:
        chosen = {s.name for s in find_sources(job.path, SilentReporter(), options.members)}
        sources = [s for s in sources if s.name in chosen or "categories_" in s.name]
    grammar, inputs = read(sources, options.encoding, job.session.reporter)
    if not grammar.constructions:
        raise InputError(job.path, None, "it holds no constructions")
    with job.create("cxg") as draft:
        store_written(job.session, draft, grammar)
        draft.inputs = inputs
    return draft


FORMAT = GrammarFormat(name="c2xg", recognises=_recognises, load=_load, options=C2xgOptions)
