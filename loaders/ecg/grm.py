"""The text of one .grm file, parsed item by item so that a fault hides no other."""

import re
from collections.abc import Iterable, Iterator
from functools import cache
from importlib.resources import files
from typing import Any, NamedTuple

from lark import Lark, Token, Tree, UnexpectedToken

from ...kb.ecg.definitions import (
    CONSTITUENT,
    CONSTRUCTION,
    EVOKED,
    IDENTIFY,
    MEANING,
    ROLE,
    SCHEMA,
    Constraint,
    Definition,
    Member,
    Place,
    Problem,
)
from .notation import error, normal_path, quoted, unclosed_comment, unescape_section


class PackageLine(NamedTuple):
    """`package name`."""

    name: str


class Import(NamedTuple):
    """`import name`."""

    name: str
    place: Place


class Section(NamedTuple):
    """A comment `/*@kind ... */` that holds the text of another kind of file."""

    kind: str
    text: str
    place: Place


Item = Definition | PackageLine | Import | Section

_MOST_FAULTY_LINES = 20
_STARTS = {"SCHEMA", "DROPPED", "GENERAL", "CONSTRUCTION", "_PACKAGE", "_IMPORT"}
_BEFORE_A_NAME = {"COLON", "COMMA", "_AS", "_EVOKES", "_OF", "_SUBCASE", "ASSIGN", "IDENTIFY"}
_DESCRIPTIONS = {
    "NAME": "a name",
    "PATH": "a path",
    "ONTOLOGY_TYPE": "an @type",
    "ATOM": 'an "atom"',
    "PROBABILITY": "a probability",
    "IDENTIFY": "'<-->'",
    "$END": "the next definition",
}


def parse_grm(text: str, source: str, problems: list[Problem]) -> Iterator[Item]:
    """The items of a file. A definition with syntax errors keeps its well-formed lines."""
    tokens = []
    for token in _parser().lex(text):
        place = _place(token, source)
        if token.type == "SECTION":
            kind, body = re.split(r"(?=\s)", token[3:-2], maxsplit=1)
            yield Section(kind, unescape_section(body), place)
        elif token.type == "UNCLOSED":
            problems.append(unclosed_comment(place))
        else:
            tokens.append(token)
    for group in _groups(tokens):
        tree = _parse(group, source, problems)
        if tree is None:
            continue
        first = tree.children[0]
        if tree.data == "package":
            yield PackageLine(str(first))
        elif tree.data == "import_":
            yield Import(str(first), _place(group[0], source))
        elif group[0].type != "DROPPED":
            yield _Builder(tree, _place(group[0], source), problems).definition()


@cache
def _parser() -> Lark:
    text = (files(__package__) / "grm.lark").read_text(encoding="utf-8")
    kept = {"SECTION", "UNCLOSED", "STRAY"}
    # Lark drops the terminals that no rule uses.
    text += f"\nunparsed: {' | '.join(sorted(kept))}\n"
    return Lark(text, parser="lalr", lexer="basic", start=["start", "unparsed"])


def _place(token: Token, source: str) -> Place:
    return Place(source, token.line or 0)


def _groups(tokens: Iterable[Token]) -> Iterator[list[Token]]:
    """Cut before each keyword that starts an item, unless it is misused as a name."""
    group: list[Token] = []
    for token in tokens:
        if group and token.type in _STARTS:
            last = group[-1]
            is_name = last.line == token.line and last.type in _BEFORE_A_NAME | _STARTS
            if not is_name and (last.type, token.type) != ("GENERAL", "CONSTRUCTION"):
                yield group
                group = []
        group.append(token)
    if group:
        yield group


def _parse(group: list[Token], source: str, problems: list[Problem]) -> Tree[Token] | None:
    """Parse an item, dropping each faulty line, so that the rest of it is still defined."""
    at = dropped_at = 0
    for attempt in range(_MOST_FAULTY_LINES):
        try:
            return _feed(group)
        except UnexpectedToken as fault:
            ended = fault.token.type == "$END"
            at = len(group) - 1 if ended else [id(token) for token in group].index(id(fault.token))
            line = group[at].line
            first = next(index for index, token in enumerate(group) if token.line == line)
            # A fault straight after a dropped line is most likely its consequence.
            if not attempt or first > dropped_at:
                problems.append(error(_place(group[at], source), _explain(fault, group, at)))
        if first == 0:
            break
        group, dropped_at = [token for token in group if token.line != line], first
    return _longest_beginning(group[:at])


def _longest_beginning(tokens: list[Token]) -> Tree[Token] | None:
    for end in range(len(tokens), 0, -1):
        try:
            return _feed(tokens[:end])
        except UnexpectedToken:
            continue
    return None


def _feed(tokens: list[Token]) -> Tree[Token]:
    parser = _parser().parse_interactive(start="start")
    for token in tokens:
        parser.feed_token(token)
    tree: Tree[Token] = parser.feed_token(Token.new_borrow_pos("$END", "", tokens[-1]))
    return tree


def _explain(fault: UnexpectedToken, group: list[Token], at: int) -> str:
    token = group[at]
    if token == '"':
        return "this quotation mark is not closed on its line"
    accepted = fault.accepts or fault.expected
    *others, last = sorted({_describe(name) for name in accepted if name != "DROPPED"})
    expected = f"{', '.join(others)} or {last}" if others else last
    if fault.token.type == "$END":
        return f"expected {expected} after {quoted(token)}"
    after = f" after {quoted(group[at - 1])}" if at else ""
    is_keyword = token.type != "NAME" and token.isalpha() and "NAME" in accepted
    found = f"the keyword {quoted(token)}" if is_keyword else quoted(token)
    return f"expected {expected}{after}, but found {found}"


def _describe(terminal: str) -> str:
    if terminal in _DESCRIPTIONS:
        return _DESCRIPTIONS[terminal]
    pattern = _parser().get_terminal(terminal).pattern
    return f"'{pattern.value if pattern.type == 'str' else terminal.lower()}'"


class _Builder:
    """Turns the tree of a schema or construction into its Definition."""

    def __init__(self, tree: Tree[Token], place: Place, problems: list[Problem]) -> None:
        self._tree, self._place, self._problems = tree, place, problems
        self._kind = SCHEMA if tree.data == "schema" else CONSTRUCTION
        self._name = str(tree.children[1 if self._kind == SCHEMA else 2])
        self._parents: tuple[str, ...] = ()
        self._block_types: dict[str, str] = {}
        self._members: list[Member] = []
        self._constraints: list[Constraint] = []

    def definition(self) -> Definition:
        self._visit(self._tree, MEANING)
        return Definition(
            self._kind,
            self._name,
            self._parents,
            self._kind == CONSTRUCTION and self._tree.children[0] is not None,
            self._block_types,
            tuple(self._members),
            tuple(self._constraints),
            place=self._place,
        )

    def _visit(self, tree: Tree[Token], block: str) -> None:
        parts: list[Any] = tree.children
        match tree.data:
            case "parents":
                self._parents = tuple(map(str, parts))
            case "constructional" | "form" | "meaning":
                block = str(tree.data)
                if parts[0]:
                    self._block_types[block] = str(parts[0])
            case "evoked":
                self._members.append(self._member(EVOKED, parts[1], parts[0]))
            case "role":
                self._members.append(self._member(ROLE, *parts))
            case "constituent":
                self._members.append(self._constituent(*parts))
            case "constraint":
                self._constraints.append(self._constraint(block, *parts))
        for part in parts:
            if isinstance(part, Tree):
                self._visit(part, block)

    def _member(self, kind: str, name: Token, type_: Token | None) -> Member:
        place = _place(name, self._place.source)
        written = str(type_) if type_ else None
        return Member(kind, str(name), written, defined_in=self._name, place=place)

    def _constituent(
        self, flag: Token | None, name: Token, type_: Token, numbers: Tree[Token] | None
    ) -> Member:
        member = self._member(CONSTITUENT, name, type_)
        values = [float(str(number)) for number in numbers.children] if numbers else []
        if any(value > 1 for value in values):
            cause = f"the probabilities of {name} must lie between 0 and 1"
            self._problems.append(error(member.place, cause))
            values = []
        return member._replace(
            optional=flag is not None and flag.type == "OPTIONAL",
            extraposed=flag is not None and flag.type == "EXTRAPOSED",
            expressed=values[0] if values else None,
            local=values[1] if values[1:] else None,
        )

    def _constraint(
        self, block: str, ignore: Token | None, left: Token, operator: Token, right: Token
    ) -> Constraint:
        joins_paths = operator.type in ("IDENTIFY", "BEFORE", "MEETS")
        return Constraint(
            block,
            normal_path(left),
            IDENTIFY if operator.type == "IDENTIFY" else operator.lower(),
            normal_path(right) if joins_paths else str(right),
            ignore is not None,
            self._name,
            _place(left, self._place.source),
        )
