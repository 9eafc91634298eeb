"""HAS SLOT, SLOT n IS and MATCHING as SQL over the public views."""

from dataclasses import dataclass
from typing import Any

import sqlglot
from sqlglot import exp

from ...kb.errors import QueryError
from ...kb.patterns.model import Pattern, Slot, fold_word
from ...kb.store.clauses import DIALECT
from ...kb.store.sql import literal
from ...schema.public import View
from .statements import SlotTest

_SLOT_VIEWS = {"construction_id": "slots", "candidate_id": "candidate_slots"}
_TYPED_KINDS = ("lex", "syn", "sem")


@dataclass(frozen=True)
class SlotTests:
    """Builds conditions on the slots of the rows of one view."""

    view: str
    slots_view: str
    id_column: str

    @classmethod
    def on(cls, view: View) -> "SlotTests":
        """For a view whose rows are, or belong to, constructions or candidates."""
        for id_column, slots_view in _SLOT_VIEWS.items():
            if id_column in view.columns and "grammar" in view.columns:
                return cls(view.name, slots_view, id_column)
        raise QueryError(
            f"Rows of {view.name} have no slots. Slot tests and MATCHING apply to constructions,"
            " candidates and associations."
        )

    def test(self, test: SlotTest) -> Any:
        """One HAS SLOT or SLOT n IS. IS NOT asks for a slot there, of another kind or value."""
        filled = self._satisfies(test.slot, "s1")
        conditions = [f"NOT ({filled})" if test.negated else filled]
        if test.position is not None:
            place = test.position if test.position > 0 else f"{self._length} - {-test.position - 1}"
            conditions.append(f"s1.position = {place}")
        return _parsed(self._exists("s1", conditions))

    def matching(self, pattern: Pattern) -> Any:
        """The whole pattern against the whole construction."""
        fixed = [slot for slot in pattern if slot.kind != "gap"]
        has_gap = len(fixed) < len(pattern)
        conditions = [f"{self._length} {'>=' if has_gap else '='} {len(fixed)}"]
        aliases: list[str] = []
        tests: list[str] = []
        # Each real slot is placed relative to the one before it, or to the start.
        previous, distance, loose = "0", 0, False
        for slot in pattern:
            if slot.kind == "gap":
                loose = True
                continue
            distance += 1
            if slot.kind != "any":
                alias = f"s{len(aliases) + 1}"
                aliases.append(alias)
                step = f"{previous} + {distance}".removeprefix("0 + ")
                tests += [f"{alias}.position {'>=' if loose else '='} {step}"]
                tests += [self._satisfies(slot, alias)]
                previous, distance, loose = f"{alias}.position", 0, False
        if aliases:
            tests.append(f"{self._length} {'>=' if loose else '='} {previous} + {distance}")
            conditions.append(self._exists(" ".join(aliases), tests))
        return _parsed(" AND ".join(conditions))

    def _satisfies(self, slot: Slot, alias: str) -> str:
        """As `_filled_by`; but an ECG slot also answers to its supertypes and its meaning's."""
        filled = _filled_by(slot, alias)
        if self.slots_view != "slots" or slot.value is None or slot.kind not in _TYPED_KINDS:
            return filled
        value = fold_word(slot.value) if slot.kind == "lex" else slot.value
        place = "CONCAT_WS(' ', {0}.construction_id, {0}.position, {0}.grammar)".format
        return (
            f"({filled} OR {place(alias)} IN (SELECT {place('t')} FROM slot_types t"
            f" WHERE t.kind = '{slot.kind}' AND t.value = {literal(value)}))"
        )

    @property
    def _length(self) -> str:
        if self.view in ("constructions", "candidates", "associations"):
            return f"{self.view}.length"
        return f"(SELECT count(*) FROM {self.slots_view} n WHERE {self._belongs('n')})"

    def _belongs(self, alias: str, owner: str | None = None) -> str:
        columns = ("grammar", self.id_column)
        return " AND ".join(f"{alias}.{name} = {owner or self.view}.{name}" for name in columns)

    def _exists(self, aliases: str, conditions: list[str]) -> str:
        first, *others = aliases.split()
        joins = "".join(
            f" JOIN {self.slots_view} {alias} ON {self._belongs(alias, first)}" for alias in others
        )
        where = " AND ".join([self._belongs(first), *conditions])
        return f"EXISTS (SELECT 1 FROM {self.slots_view} {first}{joins} WHERE {where})"


def _filled_by(slot: Slot, alias: str) -> str:
    """SQL that holds if the slot row `alias` is what `slot` asks for."""
    if slot.kind == "any":
        return "TRUE"
    kind = f"{alias}.kind = '{'sem' if slot.kind == 'like' else slot.kind}'"
    if slot.value is None:
        return kind
    if slot.kind == "like":
        return f"{kind} AND {_in_domain(alias, 'word', fold_word(slot.value))}"
    spellings = {slot.value, fold_word(slot.value)} if slot.kind == "lex" else {slot.value}
    value = f"{alias}.value IN ({', '.join(map(literal, sorted(spellings)))})"
    if slot.kind == "sem" and not slot.value.isdigit():
        value = f"({value} OR {_in_domain(alias, 'label', slot.value)})"
    return f"{kind} AND {value}"


def _in_domain(alias: str, column: str, text: str) -> str:
    return (
        f"{alias}.value || ' ' || {alias}.grammar IN (SELECT d.domain || ' ' || u.name"
        " FROM dependencies u JOIN domains d ON d.dictionary = u.uses"
        f" WHERE u.role = 'domains' AND d.{column} = {literal(text)})"
    )


def _parsed(sql: str) -> Any:
    return sqlglot.parse_one(sql, dialect=DIALECT, into=exp.Condition)
