"""REPORT."""

from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from ...kb.comparison.diff import DiffOptions, Side
from ...kb.errors import Error, QueryError
from ...kb.options import Options, Value, parse_together
from ...kb.registry import formalism_of
from ...kb.result import Result
from ...kb.store.session import Session
from ...loaders.files.writing import write_text
from ...loaders.option_files import with_files
from ..executor import NoteKeeper
from ..language.statements import Report
from ..report.differences import compare_corpora, diff_page
from ..report.page import Figure, Page, Section, Table
from ..report.pages import page_maker
from ..report.pages.corpus import stored_sentence
from ..report.rendering import GENERATOR, render
from ..report.subject import ReportOptions, Subject, provenance
from .operands import comparison_of, opened
from .output_path import destination, protect_named_files, written


def run_report(session: Session, statement: Report) -> Result:
    """Write the page of one object, or of the diff of two."""
    with ExitStack() as stack:
        sides = [stack.enter_context(opened(session, operand)) for operand in statement.subjects]
        path = _path(session, statement, sides)
        options, parse_options, diff_options = _options(statement.options, sides)
        if options.corpus and sides[0].session is not session:
            raise QueryError(
                f"Option corpus needs a stored grammar, so LOAD {sides[0].label} first."
            )
        subjects = [Subject(side.session, side.stored, options) for side in sides]
        with session.reporter.task("Gathering the report"):
            if len(sides) == 1:
                page = page_maker(sides[0].stored)(subjects[0])
                if sides[0].session is not session:
                    page.title = Path(sides[0].label).name
            else:
                page = _diff_page(sides, diff_options, options.limit)
        texts = filter(None, map(str.strip, (options.sentence or "").split("\n")))
        pairs = list(zip(sides, subjects, strict=True))
        page.sections[:0] = [
            _sentence(subject, text, parse_options, f"{side.label}: " * (len(sides) > 1))
            for text in texts
            for side, subject in pairs
        ]
        for side, subject in pairs:
            name = side.label if len(sides) > 1 else "it"
            page.sections.append(provenance(subject, f"How {name} was made"))
    for listing in (section.listing for section in page.sections):
        if listing and listing.total > len(listing.rows):
            session.reporter.note(
                f"The page lists {len(listing.rows):,} of {listing.total:,} {listing.noun}, and"
                " says so. The option limit sets how many."
            )
    with session.reporter.task(f"Writing {path.name}"):
        write_text(path, render(page))
    return written(path, "html")


def _path(session: Session, statement: Report, sides: list[Side]) -> Path:
    stems = (
        side.stored.name if side.session is session else Path(side.label).stem for side in sides
    )
    name = "-".join("".join(c if c.isalnum() or c == "-" else "_" for c in stem) for stem in stems)
    chosen = statement.path or f"{name}.html"
    protect_named_files(chosen, [side.label for side in sides if side.session is not session])
    path = destination(session, chosen)
    if statement.path is None and path.is_file():
        with path.open(encoding="utf-8", errors="replace") as existing:
            if GENERATOR not in existing.read(500):
                raise Error(
                    f"{path} is there already, and is not a report. Name the file to write."
                )
    return path


def _options(
    given: Mapping[str, Value], sides: list[Side]
) -> tuple[ReportOptions, Options, DiffOptions]:
    for side in sides:
        if side.stored.kind not in ("corpus", "grammar", "dictionary"):
            raise QueryError(
                f"{side.label} is a {side.stored.description}. A report shows a corpus, a grammar"
                f" or a dictionary; try gramkb show {side.label}."
            )
    first = sides[0].stored
    parsing = Options if first.kind == "corpus" else formalism_of(first).parse_options
    comparing = DiffOptions if len(sides) > 1 else Options
    sets: tuple[type[Options], ...] = (ReportOptions, parsing, comparing)
    own, parse_options, diff_options = parse_together(given, "REPORT", *sets)
    assert isinstance(own, ReportOptions)
    return (
        own,
        parse_options,
        diff_options if isinstance(diff_options, DiffOptions) else DiffOptions(),
    )


def _diff_page(sides: list[Side], options: DiffOptions, limit: int) -> Page:
    first, second = sides
    corpora = first.stored.kind == second.stored.kind == "corpus"
    with _noting(first.session) as notes:
        comparison = (compare_corpora if corpora else comparison_of)(first, second, options)
    page = diff_page(first, second, comparison, limit)
    page.sections[0].notes = notes
    return page


def _sentence(subject: Subject, text: str, options: Options, prefix: str) -> Section:
    session, stored = subject.session, subject.stored
    if stored.kind == "corpus":
        text, pictures = stored_sentence(subject, text)
        return Section(prefix + text, figures=[Figure(picture) for picture in pictures])
    with _noting(session) as notes:
        result = formalism_of(stored).parse_sentence(
            session, stored, text, with_files(options, session.reporter)
        )
    figures = [Figure(picture) for picture in (result.pictures() if result.pictures else [])]
    legend = Table("Domains", ("Domain", "Typical words"), [*result.legend.items()])
    nothing = "" if figures else "The grammar has no analysis of it."
    return Section(
        prefix + text, nothing, notes, figures=figures, tables=[legend] * bool(legend.rows)
    )


@contextmanager
def _noting(session: Session) -> Iterator[list[str]]:
    """The notes raised meanwhile, which the page's reader needs as much as its maker."""
    outer = session.reporter
    session.reporter = keeper = NoteKeeper(outer)
    try:
        yield keeper.notes
    finally:
        session.reporter = outer
