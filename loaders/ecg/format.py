"""ECG's files as one format: what LOAD and `check` accept, and the text that EXPORT writes."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass

from ...kb.corpus.sentence import InputFile
from ...kb.ecg.checks import check
from ...kb.ecg.definitions import Grammar, Place, Problem
from ...kb.ecg.inheritance import resolve
from ...kb.ecg.loaded import store_grammar
from ...kb.ecg.stored import read_written
from ...kb.errors import InputError
from ...kb.options import Options, option
from ...kb.reporting import Reporter
from ...kb.store.catalog import Stored
from ...kb.store.lifecycle import Draft
from ...kb.store.session import Session
from .. import formats
from ..files.paths import file_source
from ..files.source import input_files
from ..formats import SIGNATURE, FileOptions, GrammarFormat, Loading, Sample, Writer
from .parameters import add_parameters, file_cells
from .reading import read_grammar
from .writing import write_grammar


@dataclass(frozen=True)
class EcgFileOptions(FileOptions):
    """The options of LOAD for an embodied construction grammar."""

    semantics: str | None = option(None, "a .sem file or table: frame, filler, role, probability")
    locality: str | None = option(None, "a table: construction, constituent, expressed, local")
    fillers: str | None = option(None, "a table: construction, constituent, filler, probability")


def _recognises(sample: Sample) -> float:
    return SIGNATURE * any(file.suffix == ".grm" for file in sample.files)


def read_sound_grammar(
    path: str, encoding: str | None, reporter: Reporter, tables: Mapping[str, str] | None = None
) -> tuple[Grammar, Grammar, list[InputFile]]:
    """A grammar as written and as resolved, and its files. Any error refuses it.

    `tables` has the paths of parameter files, by their kind.
    """
    written, problems, inputs = read_grammar(path, encoding, reporter)
    for kind, table in (tables or {}).items():
        source = file_source(table)
        add_parameters(written, kind, file_cells(kind, source, encoding, reporter), problems)
        inputs += input_files([source])
    resolved = resolve(written)
    problems = sorted({*problems, *check(written, resolved)})
    errors = [_located(problem, path) for problem in problems if problem.severity == "error"]
    if len(errors) > 1:
        listed = "".join(f"\n  {error}" for error in errors)
        refusal = InputError(path, None, f"{len(errors)} errors, so nothing was loaded:{listed}")
        refusal.all_errors = errors
        raise refusal
    if errors:
        raise errors[0]
    if not written.schemas and not written.constructions:
        raise InputError(path, None, "it holds no schemas or constructions")
    if len(problems) == 1:
        reporter.note(f"Warning: {_located(problems[0], path)}")
    elif problems:
        reporter.note(
            f"The grammar has {len(problems):,} warnings, which `gramkb check` lists."
            f" The first: {_located(problems[0], path)}"
        )
    return written, resolved, inputs


def grm_text(session: Session, stored: Stored, options: Options) -> Iterable[str]:
    """A stored grammar as one .grm file."""
    return write_grammar(read_written(session, stored.id))


def _located(problem: Problem, path: str) -> InputError:
    return InputError(problem.place.source or path, problem.place.line or None, problem.message)


def _load(job: Loading, options: EcgFileOptions) -> Draft:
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


def _check(path: str, options: EcgFileOptions, reporter: Reporter) -> list[formats.Problem]:
    """An ECG grammar spans many files, so each warning too has a place of its own."""
    written, problems, _ = read_grammar(path, options.encoding, reporter)
    if not (
        written.schemas or written.constructions or any(p.severity == "error" for p in problems)
    ):
        problems.append(Problem("error", Place(), "it holds no schemas or constructions"))
    return [
        (severity, place.source or path, place.line or None, message)
        for severity, place, message in sorted([*problems, *check(written, resolve(written))])
    ]


FORMAT = GrammarFormat(
    name="ecg",
    extensions=(".prefs", ".ecg"),
    recognises=_recognises,
    load=_load,
    options=EcgFileOptions,
    check=_check,
    writers=(Writer(("grm", "ecg"), "grammar", ("ecg",), grm_text),),
)
