"""The page of an embodied construction grammar."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any

from ....kb.ecg.definitions import ASSIGN, BLOCKS, CONSTRUCTION, ONTOLOGY, SCHEMA
from ..figures import curves
from ..page import (
    Branch,
    Cell,
    Filter,
    Listing,
    Page,
    Parts,
    Row,
    Section,
    Span,
    Table,
    joined,
    line,
    some,
)
from ..subject import Subject

Record = dict[str, Any]
Type = tuple[str, str]
"""A kind, and a name of that kind."""
_VIEWS = {CONSTRUCTION: "construction_types", SCHEMA: "schemas", ONTOLOGY: "ontology"}
_LISTINGS = {CONSTRUCTION: "constructions", SCHEMA: "schemas", ONTOLOGY: "ontology"}
_TEXTS = {
    CONSTRUCTION: "Pairs of form and meaning. General ones, in italics, are never instantiated.",
    SCHEMA: "The structures that meanings, forms and features are made of.",
}
_MOST_NAMES = 150


def page(subject: Subject) -> Page:
    """Each lattice as a list and an outline, with every type linked wherever it is named."""
    grammar = _Grammar(subject)
    counts = {kind: len(types) for kind, types in grammar.types.items()}
    headlines: dict[str, Cell] = {
        "constructions": counts[CONSTRUCTION],
        "schemas": counts[SCHEMA],
        "ontology types": counts[ONTOLOGY],
        "tokens": sum(map(len, grammar.tokens.values())),
    }
    under = Filter("Subcase of", ["Supertypes"])
    slots = [Filter("Has a slot", ["Types"]), Filter("General", ["General"])]
    sections = [
        grammar.section(
            CONSTRUCTION, "Constructions", ("Meaning", "Constituents or word"), [under, *slots]
        ),
        grammar.section(SCHEMA, "Schemas", ("Roles",), [under, Filter("Has a role of", ["Types"])]),
        grammar.section(ONTOLOGY, "Ontology", (), [under]),
        *_learning(subject),
    ]
    return Page(subject.stored.name, "An embodied construction grammar", headlines, sections)


class _Grammar:
    """The rows of the ECG views, by the type that they belong to."""

    def __init__(self, subject: Subject) -> None:
        def by_type(view: str, kind: str | None = None) -> dict[Type, list[Record]]:
            groups = defaultdict(list)
            for row in subject.rows(
                view, "ORDER BY inherited, defined_in, source, line, COLUMNS(*)"
            ):
                groups[kind or row["kind"], row["name"]].append(row)
            return groups

        self._limit = subject.options.limit
        self.types = {
            kind: {row["name"]: row for row in subject.rows(view, "ORDER BY lower(name), name")}
            for kind, view in _VIEWS.items()
        }
        self._roles, self._constraints = by_type("roles"), by_type("constraints")
        self._constituents = by_type("constituents", CONSTRUCTION)
        self._above: dict[Type, list[str]] = defaultdict(list)
        self._below: dict[Type, list[str]] = defaultdict(list)
        for row in subject.rows("subcases", "ORDER BY lower(name), name, parent"):
            self._above[row["kind"], row["name"]].append(row["parent"])
            if row["direct"]:
                self._below[row["kind"], row["parent"]].append(row["name"])
        self.tokens = defaultdict(list)
        for row in subject.rows("lexical_tokens", "ORDER BY lemma"):
            self.tokens[row["construction"]].append(row["lemma"])
        self._slots = defaultdict(list)
        for row in subject.rows("slots", "ORDER BY construction_id, position"):
            word = Span(f'"{row["value"]}"')
            is_type = row["kind"] == "syn"
            self._slots[row["construction_id"]].append(
                self._link(CONSTRUCTION, row["value"]) if is_type else word
            )
        self._users: dict[Type, list[Span]] = defaultdict(list)
        for used, (kind, name), part in self._uses():
            self._users[used].append(self._link(kind, name)._replace(text=f"{name}{part}"))

    def section(
        self, kind: str, title: str, columns: Sequence[str], filters: Sequence[Filter]
    ) -> Section:
        """The types of one kind."""
        rows = [self._row(kind, name) for name in list(self.types[kind])[: self._limit]]
        headings = ["Name", "Subcase of", *columns, "Subcases"]
        noun = "types" if kind == ONTOLOGY else _LISTINGS[kind]
        listing = Listing(
            _LISTINGS[kind], noun, headings, rows, len(self.types[kind]), "first", filters
        )
        parents = {name: self._parents(kind, name) for name in self.types[kind]}
        lattice = outline(parents, lambda name: self._link(kind, name))
        return Section(title, _TEXTS.get(kind, ""), listing=listing, lattice=lattice)

    def _uses(self) -> Iterator[tuple[Type, Type, str]]:
        """(the type used, its user, the part that uses it), for what the user itself declares."""
        for user, rows in self._roles.items():
            for row in rows:
                if row["type"] and not row["inherited"]:
                    yield (self._kind_of(row["type"]), row["type"]), user, f".{row['role']}"
        for user, rows in self._constituents.items():
            for row in rows:
                if not row["inherited"]:
                    yield (CONSTRUCTION, row["type"]), user, f".{row['constituent']}"
        for user, rows in self._constraints.items():
            for value in dict.fromkeys(
                r["right_side"] for r in rows if r["operator"] == ASSIGN and not r["inherited"]
            ):
                yield (self._kind_of(value), value), user, ""
        for name, row in self.types[CONSTRUCTION].items():
            for block in filter(row.get, BLOCKS):
                yield (self._kind_of(row[block]), row[block]), (CONSTRUCTION, name), f" ({block})"

    def _row(self, kind: str, name: str) -> Row:
        own, key = self.types[kind][name], (kind, name)
        parents = self._parents(kind, name)
        roles, constituents = self._roles.get(key, []), self._constituents.get(key, [])
        cells: list[Cell] = [[self._link(kind, name)._replace(link="")], self._links(kind, parents)]
        tags = [("Supertypes", above) for above in self._above[key]]
        if kind == CONSTRUCTION:
            cells.append(self._meaning(own["meaning"]))
            cells.append(joined(self._slots[own["construction_id"]], " "))
            tags.append(("General", "yes" if own["general"] else "no"))
            for row in constituents:
                tags += [("Types", one) for one in (row["type"], *self._above[kind, row["type"]])]
        elif kind == SCHEMA:
            cells.append(some([row["role"] for row in roles], 8))
            tags += [("Types", row["type"]) for row in roles if row["type"]]
        place = f"{own['source']}, line {own['line']}" if own["source"] else "Built in"
        words = self.tokens.get(name, []) if kind == CONSTRUCTION else []
        further = [above for above in self._above[key] if above not in parents]
        details = [
            line("Subcase of", self._links(kind, parents)),
            line("And so of", self._links(kind, further)),
            Table("Blocks", (), [[b, self._meaning(own[b])] for b in BLOCKS if own.get(b)]),
            *self._parts(
                kind, "constituents", ("Name", "Type", "Marks"), constituents, self._constituent
            ),
            *self._parts(kind, "roles", ("Name", "Type"), roles, self._role),
            *self._parts(
                kind,
                "constraints",
                ("Block", "Constraint"),
                self._constraints.get(key, []),
                self._constraint,
            ),
            line("Words", some(words, _MOST_NAMES)),
            line("Subcases", self._links(kind, self._below[key])),
            line("Used by", some(self._users[key], _MOST_NAMES)),
            line("Defined in", place),
        ]
        return Row(
            name,
            [*cells, len(self._below[key])],
            tags,
            details,
            " ".join([*words, *(row["role"] for row in roles)]),
        )

    def _parts(
        self,
        kind: str,
        noun: str,
        headings: Sequence[str],
        rows: Sequence[Record],
        cells: Callable[[Record], list[Cell]],
    ) -> list[Table]:
        inherited: list[list[Cell]] = [
            [*cells(r), [self._link(kind, r["defined_in"])]] for r in rows if r["inherited"]
        ]
        return [
            Table(f"Own {noun}", headings, [cells(row) for row in rows if not row["inherited"]]),
            Table(f"Inherited {noun}", [*headings, "From"], inherited),
        ]

    def _constituent(self, row: Record) -> list[Cell]:
        marks = [mark for mark in ("optional", "extraposed") if row[mark]]
        marks += [
            f"{name} {row[name]:g}" for name in ("expressed", "local") if row[name] is not None
        ]
        return [row["constituent"], [self._link(CONSTRUCTION, row["type"])], ", ".join(marks)]

    def _role(self, row: Record) -> list[Cell]:
        return [row["role"] + " (evoked)" * row["evoked"], self._meaning(row["type"])]

    def _constraint(self, row: Record) -> list[Cell]:
        value = row["right_side"]
        right = (
            self._link(self._kind_of(value), value) if row["operator"] == ASSIGN else Span(value)
        )
        left = f"{'ignore ' * row['ignores']}{row['left_side']} {row['operator']} "
        return [row["block"], [Span(left, "code"), right._replace(style="code")]]

    def _parents(self, kind: str, name: str) -> list[str]:
        named = (self.types[kind][name]["parents"] or "").split(", ")
        return [parent for parent in dict.fromkeys(named) if parent in self.types[kind]]

    def _kind_of(self, name: str) -> str:
        """Where a role's type is looked up."""
        return next((kind for kind in (SCHEMA, ONTOLOGY) if name in self.types[kind]), CONSTRUCTION)

    def _meaning(self, name: str | None) -> Parts:
        return [self._link(self._kind_of(name), name)] if name else []

    def _link(self, kind: str, name: str) -> Span:
        known = self.types[kind].get(name)
        style = "general" if known and known.get("general") else ""
        return Span(name, style, f"{_LISTINGS[kind]}/{name}" if known else "")

    def _links(self, kind: str, names: Iterable[str]) -> Parts:
        return joined(self._link(kind, name) for name in names)


def _learning(subject: Subject) -> list[Section]:
    rows = subject.rows("learning_iterations", "ORDER BY iteration, part")
    if not rows:
        return []
    parts = sorted({row["part"] for row in rows})
    figures = [
        curves(
            caption,
            "iteration",
            unit,
            {
                part: [(r["iteration"], r[column]) for r in rows if r["part"] == part]
                for part in parts
            },
        )
        for caption, unit, column in (
            ("Core arguments found", "F", "f1"),
            ("Search effort", "states", "states"),
        )
    ]
    return [Section("Learning", "Its parameters, re-estimated in turn.", figures=figures)]


def outline(parents: Mapping[str, Sequence[str]], link: Callable[[str], Span]) -> list[Branch]:
    """Every type with its subcases under its first parent, and named again under its others."""
    children = defaultdict(list)
    for name in sorted(parents, key=str.casefold):
        for parent in parents[name]:
            children[parent].append(name)
    # Types that stand alone come last, so that they do not break up the families.
    roots = sorted(
        (n for n in parents if not parents[n]), key=lambda n: (not children[n], n.casefold())
    )
    pending: list[tuple[int, str, str | None]] = [(0, root, None) for root in reversed(roots)]
    branches = []
    while pending:
        depth, name, under = pending.pop()
        repeated = under is not None and under != parents[name][0]
        others = [] if repeated else [link(parent) for parent in parents[name][1:]]
        branches.append(Branch(depth, link(name), others, repeated))
        if not repeated:
            pending += [(depth + 1, child, name) for child in reversed(children[name])]
    return branches
