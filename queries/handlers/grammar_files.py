"""LOAD of a grammar or dictionary: which format a path holds, and how each is stored."""

from collections.abc import Callable, Sequence
from contextlib import AbstractContextManager
from dataclasses import dataclass
from itertools import islice
from typing import Any

from ...kb.categorial.ccg.written import LexiconOptions, store_written_lexicon
from ...kb.categorial.cll import loaded
from ...kb.cxg.written import store_written
from ...kb.domains.dictionary import members_from_table, store_members
from ...kb.ecg.loaded import store_grammar
from ...kb.errors import InputError
from ...kb.options import Options, option
from ...kb.registry import FORMALISMS
from ...kb.reporting import SilentReporter
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from ...kb.store.transfer import restore_snapshot
from ...loaders.categorial import ccg_text, cll_lexicon
from ...loaders.categorial.cll_lexicon import is_lexicon
from ...loaders.cxg import c2xg, cxg_text
from ...loaders.domains.word_classes import read_word_classes
from ...loaders.ecg.format import is_ecg, read_sound_grammar
from ...loaders.exchange import grammar_json
from ...loaders.files.encodings import is_binary
from ...loaders.files.paths import file_source, find_sources
from ...loaders.files.source import Source, input_files
from ...loaders.files.tables import shows_header
from ...loaders.files.text import read_lines

_SAMPLE_LINES = 50


@dataclass(frozen=True)
class FileOptions(Options):
    """The options of LOAD for any grammar file."""

    format: str = option("auto", "the file's format")
    encoding: str | None = option(None, "the file's encoding (detected)")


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
class C2xgOptions(FileOptions):
    """The options of LOAD for C2xG's files."""

    members: str | None = option(None, "a glob for the grammar files to take from a model")


@dataclass(frozen=True)
class CcgFileOptions(LexiconOptions, FileOptions):
    """The options of LOAD for a lexicon in NLTK's format."""


@dataclass(frozen=True)
class CllFileOptions(loaded.LexiconOptions, FileOptions):
    """The options of LOAD for a lexicon of lex(...) facts, or a table of the same."""


@dataclass(frozen=True)
class EcgFileOptions(FileOptions):
    """The options of LOAD for an embodied construction grammar."""

    semantics: str | None = option(None, "a .sem file or table: frame, filler, role, probability")
    locality: str | None = option(None, "a table: construction, constituent, expressed, local")
    fillers: str | None = option(None, "a table: construction, constituent, filler, probability")


@dataclass(frozen=True)
class Loading:
    """One LOAD of a grammar file."""

    session: Session
    path: str
    create: Callable[[str], AbstractContextManager[Draft]]
    """Begins the object, given its formalism."""


@dataclass(frozen=True)
class GrammarFormat:
    """A format that LOAD reads."""

    options: type[Options]
    load: Callable[[Loading, Any], Draft]
    recognises: Callable[[Sequence[Source], Sequence[str]], bool]
    """Given the path's files, and the first lines of the only one if there is just one."""


def detect_grammar_format(path: str, encoding: str | None) -> str | None:
    """The grammar format at a path; None leaves it to the corpus readers."""
    try:
        sources = find_sources(path, SilentReporter(), keep_binary=True)
        sample: list[str] = []
        if len(sources) == 1 and not is_binary(sources[0].head()):
            lines = (text for _, text in read_lines(sources[0], encoding, SilentReporter()))
            sample = list(islice(filter(str.strip, lines), _SAMPLE_LINES))
    except InputError:
        return None
    return next(
        (name for name, f in GRAMMAR_FORMATS.items() if f.recognises(sources, sample)), None
    )


def _load_json(job: Loading, options: FileOptions) -> Draft:
    source = file_source(job.path)
    snapshot = grammar_json.read(source, options.encoding, job.session.reporter)
    if snapshot.formalism not in FORMALISMS:
        raise InputError(source.name, None, f"this release has no formalism {snapshot.formalism}")
    with job.create(snapshot.formalism) as draft:
        restore_snapshot(job.session, draft, snapshot, source.name)
        draft.imported_from = input_files([source])[0].path
    return draft


def _load_cxg(job: Loading, options: CxgFileOptions) -> Draft:
    source = file_source(job.path)
    grammar = cxg_text.read(read_lines(source, options.encoding, job.session.reporter), source.name)
    given = {"tags": options.tags, "punctuation": options.punctuation}
    grammar.settings |= {name: value for name, value in given.items() if value}
    if not grammar.constructions:
        raise InputError(source.name, None, "it holds no constructions")
    with job.create("cxg") as draft:
        store_written(job.session, draft, grammar, options.domains, options.constituents)
        draft.inputs = input_files([source])
    return draft


def _load_c2xg(job: Loading, options: C2xgOptions) -> Draft:
    sources = find_sources(job.path, SilentReporter(), keep_binary=True)
    if options.members is not None:
        chosen = {s.name for s in find_sources(job.path, SilentReporter(), options.members)}
        sources = [s for s in sources if s.name in chosen or "categories_" in s.name]
    grammar, inputs = c2xg.read(sources, options.encoding, job.session.reporter)
    if not grammar.constructions:
        raise InputError(job.path, None, "it holds no constructions")
    with job.create("cxg") as draft:
        store_written(job.session, draft, grammar)
        draft.inputs = inputs
    return draft


def _load_ccg(job: Loading, options: CcgFileOptions) -> Draft:
    source, reporter = file_source(job.path), job.session.reporter
    lexicon = ccg_text.read(read_lines(source, options.encoding, reporter), source.name, reporter)
    with job.create("ccg") as draft:
        store_written_lexicon(job.session, draft, lexicon, options)
        draft.inputs = input_files([source])
    return draft


def _load_cll(job: Loading, options: CllFileOptions) -> Draft:
    lexicon, inputs = cll_lexicon.read_lexicon(job.path, options.encoding, job.session.reporter)
    with job.create("cll") as draft:
        loaded.store_loaded_lexicon(job.session, draft, lexicon, options)
        draft.inputs = inputs
    return draft


def _load_ecg(job: Loading, options: EcgFileOptions) -> Draft:
    given = {
        "locality": options.locality,
        "fillers": options.fillers,
        "semantics": options.semantics,
    }
    tables = {kind: path for kind, path in given.items() if path is not None}
    reporter = job.session.reporter
    with job.create("ecg") as draft, reporter.task("Reading the grammar"):
        written, resolved, draft.inputs = read_sound_grammar(
            job.path, options.encoding, reporter, tables
        )
        store_grammar(job.session, draft, written, resolved)
    return draft


def _load_domains(job: Loading, options: FileOptions) -> Draft:
    classes, inputs = read_word_classes(job.path, options.encoding, job.session.reporter)
    with job.create("domains") as draft:
        store_members(job.session, draft, members_from_table(classes, {}))
        draft.inputs = inputs
    return draft


def _only(sources: Sequence[Source], *suffixes: str) -> bool:
    return len(sources) == 1 and sources[0].suffix in suffixes


def _is_word_table(sources: Sequence[Source], sample: Sequence[str]) -> bool:
    if not sample or not _only(sources, ".csv", ".tsv"):
        return False
    header, names = sample[0].lower(), ("domain", "class")
    is_first = "word" in header and any(name in header for name in names)
    return is_first or shows_header(sample, [["word"], names])


GRAMMAR_FORMATS = {
    "json": GrammarFormat(FileOptions, _load_json, lambda sources, _: _only(sources, ".json")),
    "ecg": GrammarFormat(EcgFileOptions, _load_ecg, is_ecg),
    "c2xg": GrammarFormat(C2xgOptions, _load_c2xg, c2xg.recognises),
    "cll": GrammarFormat(CllFileOptions, _load_cll, is_lexicon),
    "ccg": GrammarFormat(
        CcgFileOptions,
        _load_ccg,
        lambda sources, sample: _only(sources, ".ccg") or ccg_text.recognises(sample),
    ),
    "cxg": GrammarFormat(
        CxgFileOptions,
        _load_cxg,
        lambda sources, sample: _only(sources, ".cxg") or cxg_text.recognises(sample),
    ),
    "domains": GrammarFormat(FileOptions, _load_domains, _is_word_table),
}
