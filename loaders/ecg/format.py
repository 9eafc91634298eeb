"""Between ECG files and stored grammars: what LOAD accepts, and the text that EXPORT writes."""

from collections.abc import Iterable, Mapping, Sequence

from ...kb.corpus.sentence import InputFile
from ...kb.ecg.checks import check
from ...kb.ecg.definitions import Grammar, Problem
from ...kb.ecg.inheritance import resolve
from ...kb.ecg.stored import read_written
from ...kb.errors import InputError
from ...kb.options import Options
from ...kb.reporting import Reporter
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ..files.paths import file_source
from ..files.source import Source, input_files
from .parameters import add_parameters, file_cells
from .reading import read_grammar
from .writing import write_grammar


def is_ecg(sources: Sequence[Source], sample: Sequence[str]) -> bool:
    """Whether these files are a prefs file, or include a grammar file."""
    suffixes = [source.suffix for source in sources]
    return suffixes == [".prefs"] or ".grm" in suffixes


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
