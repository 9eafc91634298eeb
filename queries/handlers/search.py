"""FIND examples and FIND fillers."""

from ...kb.errors import QueryError
from ...kb.patterns.concordance import Search
from ...kb.patterns.legend import pattern_legend
from ...kb.patterns.printing import show_pattern
from ...kb.patterns.search_scope import SearchOptions, explain_no_matches, plan_search
from ...kb.result import Result
from ...kb.store.session import Session
from ..language.row_clauses import with_clauses
from ..language.statements import Find


def run_search(session: Session, statement: Find) -> Result:
    """A pattern's examples or fillers."""
    search = _plan(session, statement)
    table = session.table(_compile(session, search, statement))
    if not table.num_rows:
        explain_no_matches(session, search)
    legend = pattern_legend(session, search.text.scheme, map(show_pattern, search.patterns))
    repeated = ["position", "sentence", *["match"] * search.is_marked]
    if not search.whole_phrases:
        repeated += (column for column in search.example_columns if column.startswith("slot_"))
    return Result(table, legend=legend, hidden=tuple(repeated))


def compile_search(session: Session, statement: Find) -> str:
    """The statement as one SELECT that runs in any DuckDB client."""
    return _compile(session, _plan(session, statement), statement)


def _plan(session: Session, statement: Find) -> Search:
    pattern = statement.of or statement.matching
    if not pattern or (statement.of and statement.matching):
        raise QueryError(f"Give one pattern, as in: FIND {statement.view} OF [DET NOUN] IN corpus")
    options = SearchOptions.parse(statement.options, f"FIND {statement.view}")
    return plan_search(session, pattern, statement.scope, statement.using, options)


def _compile(session: Session, search: Search, statement: Find) -> str:
    if statement.view == "fillers":
        rows, columns = search.fillers_sql(), search.filler_columns
        order = [*columns[: columns.index("pattern")], "frequency DESC", "word", "pattern"]
    else:
        # Spelling out the lines is the slow part, so cut the matches first where that is safe.
        first = None
        if statement.limit is not None and not statement.where and not statement.order:
            first = statement.limit + (statement.offset or 0)
        rows, columns = search.examples_sql(first), search.example_columns
        order = search.example_order
    select = f"WITH {statement.view} AS (\n{rows}\n)\nSELECT * FROM {statement.view}"
    return with_clauses(session, select, statement, columns, order)
