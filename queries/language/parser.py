"""Turn text in the query language into statements."""

import re
from functools import cache
from itertools import groupby
from pathlib import Path
from typing import Any

from lark import Lark, Token, Transformer_NonRecursive, Tree, UnexpectedInput, v_args
from lark.exceptions import VisitError
from lark.tree import Meta

from ...kb.errors import QueryError
from ...kb.options import Value
from ...kb.patterns.model import GAP, Item, Pattern, Reference, is_condition, slots_of
from ...kb.patterns.model import Tree as TreePattern
from ...kb.patterns.parser import ROW_SLOT, PatternError, parse_pattern
from ...kb.store.clauses import ClauseError, parse_condition, parse_ordering
from ...kb.store.spelling import composed
from . import statements
from .scanning import pieces, without_comments, without_patterns
from .statements import NAME_REGEX, Clause, SlotTest, Statement
from .syntax_errors import located, unexpected

DEEPEST_BRACKETS = 30
MOST_SLOT_TESTS = 100
# Columns of a concordance, which SQL reserves. As functions and join sides they stay as they are.
_RESERVED_COLUMN = re.compile(r"(?i)(left|right)\b(?!\s*(\(|join\b|outer\b))")


def parse_script(text: str, source: str | None = None) -> list[Statement]:
    """All the statements of a script. `source` names its file in messages."""
    return list(_parse(text, "script", source))


def parse_where(text: str) -> Clause:
    """A condition on its own, as it would follow WHERE."""
    clause: Clause = _parse(text, "clause", None)
    parse_condition(clause.sql, clause.text)
    return clause


def keywords_after(text: str) -> list[str]:
    """The keywords that could follow the beginning of a statement."""
    parser = _parser().parse_interactive(without_patterns(text), start="script")
    try:
        parser.exhaust_lexer()
    except UnexpectedInput:
        return []
    terminals = parser.accepts()  # type: ignore[no-untyped-call]
    named = (name for name in terminals if name[0] == "_" or name == "HAS_SLOT")
    return sorted(
        name.strip("_").replace("_", " ")
        for name in named
        if name != "_TO" or re.search("(?i)export|report", text)
    )


def _parse(text: str, start: str, source: str | None) -> Any:
    if bad := re.search("[\0\ud800-\udfff]", text):
        raise located(text, bad.start(), source, f"{bad[0]!a} is not a character of any text")
    text = _with_composed_words(text, source)
    bare = without_comments(text)
    try:
        return _Builder(text, bare, source).transform(
            _parser().parse(without_patterns(text), start=start)
        )
    except UnexpectedInput as error:
        raise unexpected(error, text, source) from None
    except VisitError as error:
        raise error.orig_exc from None


def _with_composed_words(text: str, source: str | None) -> str:
    """Quoted text is left for later, since it may be a path."""
    parts = []
    for kind, run in groupby(pieces(text), lambda piece: piece.kind):
        *earlier, last = run
        if kind == "comment" and not last.closed:
            raise located(text, last.start, source, "this comment is never closed with */")
        part = "".join(piece.text for piece in (*earlier, last))
        parts.append(composed(part) if kind == "plain" else part)
    return "".join(parts)


@cache
def _parser() -> Lark:
    grammar = (Path(__file__).parent / "language.lark").read_text(encoding="utf-8")
    for terminal, regex in (("SLOT", ROW_SLOT), ("BARE", NAME_REGEX)):
        grammar += f"{terminal}: /(?:{regex})/\n"
    return Lark(grammar, parser="lalr", start=["script", "clause"], propagate_positions=True)


def _unquote(token: Token) -> str:
    mark = token[0]
    return token[1:-1].replace(mark * 2, mark) if mark in "'\"" else str(token)


def _count(token: Token | None) -> int | None:
    return None if token is None else int(token)


@v_args(meta=True)
class _Builder(Transformer_NonRecursive[Token, Any]):
    """Each method builds the grammar rule of its name from that rule's children."""

    def __init__(self, text: str, bare: str, source: str | None) -> None:
        super().__init__()
        self._text = text
        self._bare = bare
        """The text with spaces for its comments."""
        self._source = source

    def _error(self, position: int | None, cause: str) -> QueryError:
        return located(self._text, position or 0, self._source, cause)

    def script(self, meta: Meta, children: list[Statement]) -> list[Statement]:
        return children

    def load(self, meta: Meta, children: list[Any]) -> Statement:
        path, name, options = children
        return statements.Load(_unquote(path), name, options=options or {}, line=meta.line)

    def induce(self, meta: Meta, children: list[Any]) -> Statement:
        kind, corpus, name, options = children
        from_file = isinstance(corpus, Token)
        source = _unquote(corpus) if from_file else corpus
        return statements.Induce(
            kind.lower(), source, name, from_file, options=options or {}, line=meta.line
        )

    def drop(self, meta: Meta, children: list[Any]) -> Statement:
        return statements.Drop(children[0], options=children[1] or {}, line=meta.line)

    def evaluate(self, meta: Meta, children: list[Any]) -> Statement:
        grammar, corpus, options = children
        return statements.Evaluate(grammar, corpus, options=options or {}, line=meta.line)

    def stability(self, meta: Meta, children: list[Any]) -> Statement:
        kind, corpus, options = children
        return statements.Stability(kind.lower(), corpus, options=options or {}, line=meta.line)

    def find(self, meta: Meta, children: list[Any]) -> Statement:
        view, *heading, (*clauses, options) = children
        return statements.Find(view.lower(), *heading, *clauses, options=options, line=meta.line)

    def create(self, meta: Meta, children: list[Any]) -> Statement:
        name, corpus, (*clauses, options) = children
        return statements.CreateCorpus(name, corpus, *clauses, options=options, line=meta.line)

    def parse_sentence(self, meta: Meta, children: list[Any]) -> Statement:
        text, grammar, options = children
        return statements.ParseSentence(
            composed(_unquote(text)), grammar, options=options or {}, line=meta.line
        )

    def parse_corpus(self, meta: Meta, children: list[Any]) -> Statement:
        *names, options = children
        return statements.ParseCorpus(*names, options=options or {}, line=meta.line)

    def diff(self, meta: Meta, children: list[Any]) -> Statement:
        first, second, limit, options = children
        return statements.Diff(first, second, _count(limit), options=options or {}, line=meta.line)

    def operand(self, meta: Meta, children: list[Any]) -> statements.Operand:
        is_file = isinstance(children[0], Token)
        return statements.Operand(_unquote(children[0]) if is_file else children[0], is_file)

    def export(self, meta: Meta, children: list[Any]) -> Statement:
        *subject, path, options = children
        inside_brackets = subject[len(subject) // 2]
        return statements.Export(
            inside_brackets, _unquote(path), options=options or {}, line=meta.line
        )

    def report(self, meta: Meta, children: list[Any]) -> Statement:
        *subjects, path, options = children
        return statements.Report(
            tuple(filter(None, subjects)),
            path and _unquote(path),
            options=options or {},
            line=meta.line,
        )

    def explain(self, meta: Meta, children: list[Any]) -> Statement:
        return statements.Explain(children[0], line=meta.line)

    def find_tail(self, meta: Meta, children: list[Any]) -> list[Any]:
        where, order, limit, offset, options = children
        self._check_sql(meta, where, order)
        return [where, order, _count(limit), _count(offset), options or {}]

    def _check_sql(self, meta: Meta, where: Clause | None, order: Clause | None = None) -> None:
        for clause, parse in ((where, parse_condition), (order, parse_ordering)):
            if clause is not None:
                try:
                    parse(clause.sql, clause.text)
                except ClauseError as error:
                    start = self._text.index(clause.text, meta.start_pos)
                    raise self._error(start + error.offset, error.cause) from None

    def options(self, meta: Meta, children: list[tuple[str, Value]]) -> dict[str, Value]:
        names = [name for name, _ in children]
        for name in names:
            if names.count(name) > 1:
                raise self._error(meta.start_pos, f"option {name} is given twice")
        return dict(children)

    def setting(self, meta: Meta, children: list[Any]) -> tuple[str, Value]:
        return children[0].lower(), _unquote(children[1])

    def name(self, meta: Meta, children: list[Token]) -> str:
        return _unquote(children[0])

    def reference(self, meta: Meta, children: list[str]) -> Reference:
        return Reference(children[0])

    def pattern(self, meta: Meta, children: list[Token]) -> Pattern:
        return self._pattern(meta.start_pos, meta.end_pos)

    def _pattern(self, start: int, end: int, opening: str = "", closing: str = "") -> Pattern:
        try:
            return parse_pattern(opening + self._bare[start:end] + closing)
        except PatternError as error:
            raise self._error(start + max(error.offset - len(opening), 0), error.cause) from None

    def clause(self, meta: Meta, children: list[Any]) -> Clause:
        """Swap each slot test for a call that is valid SQL, and keep the rest as typed."""
        parts: list[str] = []
        tests: list[SlotTest] = []
        copied_to, depth = meta.start_pos, 0
        pending = children[::-1]
        while pending:
            part = pending.pop()
            if isinstance(part, Tree) and part.data == "group":
                pending += part.children[::-1]
                continue
            if isinstance(part, Tree):
                start, end = part.meta.start_pos, part.meta.end_pos
                swapped = f" slot_test({len(tests)}) "
                tests.append(self._slot_test(part.children[0], part.children[1], end))
                if len(tests) > MOST_SLOT_TESTS:
                    raise self._error(start, f"a clause has at most {MOST_SLOT_TESTS} slot tests")
            else:
                start, end, swapped = part.start_pos, part.end_pos, str(part)
                depth += {"OPEN": 1, "CLOSE": -1}.get(part.type, 0)
                if depth > DEEPEST_BRACKETS:
                    raise self._error(start, f"brackets nest more than {DEEPEST_BRACKETS} deep")
                if _RESERVED_COLUMN.match(self._bare, start):
                    swapped = f'"{swapped.lower()}"'
            parts += [self._bare[copied_to:start], swapped]
            copied_to = end
        sql = composed("".join(parts))
        return Clause(sql, tuple(tests), self._text[meta.start_pos : meta.end_pos])

    def _slot_test(self, keywords: Any, token: Any, end: int) -> SlotTest:
        slot: Item
        if token.type == "RELATION":
            tree = self._pattern(token.start_pos, end, "{_ ", "}")
            assert isinstance(tree, TreePattern)
            slot = tree.nodes[1].condition if len(tree.nodes) == 2 else GAP
        else:
            [slot] = slots_of(self._pattern(token.start_pos, end, "[", "]"))
        if not is_condition(slot):
            cause = "this stands for a run of slots, or a tree; use MATCHING [...]"
            raise self._error(token.start_pos, cause)
        if keywords.type == "HAS_SLOT":
            return SlotTest(slot)
        words = keywords.lower().split()
        if int(words[1]) == 0:
            raise self._error(keywords.start_pos, "slots count from 1, or from -1 for the last")
        return SlotTest(slot, int(words[1]), negated="not" in words)
