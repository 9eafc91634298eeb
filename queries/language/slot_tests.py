"""HAS SLOT, SLOT n IS and MATCHING as SQL over the public views."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from ...kb.corpus.words import fold_word
from ...kb.domains.members import split_member
from ...kb.errors import QueryError
from ...kb.patterns.conditions import escaped, in_re2
from ...kb.patterns.describing import Described, conditions_of, describes
from ...kb.patterns.mistakes import check_tags
from ...kb.patterns.model import (
    ANY,
    GAP,
    And,
    Condition,
    Not,
    Or,
    Pattern,
    Regex,
    Slot,
    is_row,
    kind_of,
    unnamed,
)
from ...kb.patterns.printing import show_pattern
from ...kb.patterns.stored import as_slot_row
from ...kb.store.session import Session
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

    def test(self, test: SlotTest) -> str:
        """One HAS SLOT or SLOT n IS. IS NOT asks for a slot there, of another kind or value."""
        check_tags(test.slot)
        filled = self._satisfies(test.slot, "s1")
        conditions = [f"NOT ({filled})" if test.negated else filled]
        if test.position is not None:
            place = test.position if test.position > 0 else f"s1.length - {-test.position - 1}"
            conditions.append(f"s1.position = {place}")
        return self._exists(["s1"], conditions)

    def matching(self, session: Session, pattern: Pattern, scope: str | None) -> str:
        """The whole pattern against the whole of one of the construction's."""
        check_tags(pattern)
        items = [unnamed(item) for item in pattern] if isinstance(pattern, tuple) else []
        conditions = [item for item in items if isinstance(item, Condition)]
        if items and len(conditions) == len(items):
            described = self._matching_row(conditions)
        else:
            described = self._listed(session, pattern, scope)
        if is_row(pattern) or self.slots_view != "slots":
            return described
        # A negation or a regular expression names no value, so only its text can find it.
        printed = literal(f" OR {show_pattern(pattern)} OR ")
        same = (
            f"{self.view}.construction_id || ' ' || {self.view}.grammar IN (SELECT"
            " c.construction_id || ' ' || c.grammar FROM constructions c"
            f" WHERE contains(' OR ' || c.pattern || ' OR ', {printed}))"
        )
        return f"({described} OR {same})"

    def _matching_row(self, slots: Sequence[Condition]) -> str:
        fixed = sum(slot != GAP for slot in slots)
        if all(slot in (ANY, GAP) for slot in slots):
            if not fixed:
                return "TRUE"
            length = f"s1.length {'>=' if GAP in slots else '='} {fixed}"
            return self._exists(["s1"], [length, "s1.head IS NULL"])
        aliases: list[str] = []
        tests = ["s1.head IS NULL"]
        # Each real slot is placed relative to the one before it, or to the start.
        previous, distance, loose = "0", 0, False
        for slot in slots:
            if slot == GAP:
                loose = True
                continue
            distance += 1
            if slot != ANY:
                alias = f"s{len(aliases) + 1}"
                aliases.append(alias)
                step = f"{previous} + {distance}".removeprefix("0 + ")
                tests += [f"{alias}.position {'>=' if loose else '='} {step}"]
                tests += [self._satisfies(slot, alias)]
                previous, distance, loose = f"{alias}.position", 0, False
        tests.append(f"s1.length {'>=' if loose else '='} {previous} + {distance}")
        return self._exists(aliases, tests)

    def _listed(self, session: Session, pattern: Pattern, scope: str | None) -> str:
        """SQL tests each slot, Python the shape, and the condition lists what has passed."""
        asked = conditions_of(pattern)
        flags = ", ".join(f"coalesce({self._satisfies(c, 's')}, FALSE)" for c in asked)
        own = "" if scope is None else f" WHERE s.grammar = {literal(scope)}"
        patterns: dict[tuple[str, int, int], list[Described]] = defaultdict(list)
        for grammar, number, variant, head, *met in session.rows(
            f"SELECT s.grammar, s.{self.id_column}, s.variant, s.head, {flags} FROM {self._slots} s"
            f"{own} ORDER BY 1, 2, 3, s.position"
        ):
            meets = frozenset(c for c, holds in zip(asked, met, strict=True) if holds)
            patterns[grammar, number, variant].append(Described(meets, head))
        passed: dict[str, set[int]] = defaultdict(set)
        for (grammar, number, _), slots in patterns.items():
            if describes(pattern, tuple(slots)):
                passed[grammar].add(number)
        tests = (
            f"({self.view}.grammar = {literal(grammar)} AND {self.view}.{self.id_column}"
            f" IN ({', '.join(map(str, sorted(numbers)))}))"
            for grammar, numbers in passed.items()
        )
        return f"({' OR '.join(tests) or 'FALSE'})"

    def _satisfies(self, condition: Condition, alias: str) -> str:
        """A slot answers to its own kind and value, to its parts, and in ECG to its supertypes."""
        if isinstance(condition, Not):
            return f"NOT ({self._satisfies(condition.operand, alias)})"
        if isinstance(condition, And | Or):
            word = " AND " if isinstance(condition, And) else " OR "
            return f"({word.join(self._satisfies(part, alias) for part in condition.operands)})"
        if condition == ANY:
            return "TRUE"
        tests = [_filled_by(condition, alias)]
        keys = (self.id_column, "position", "grammar")

        def among(view: str, keys: Sequence[str], test: str) -> str:
            own, other = (
                f"CONCAT_WS(' ', {', '.join(f'{a}.{k}' for k in keys)})" for a in (alias, "t")
            )
            return f"{own} IN (SELECT {other} FROM {view} t WHERE {test})"

        if self.slots_view == "slots":
            tests.append(among("slot_parts", ("variant", *keys), _filled_by(condition, "t")))
            if isinstance(condition, Slot) and condition.value and condition.kind in _TYPED_KINDS:
                kind, value = condition.kind, condition.value
                typed = literal(fold_word(value) if kind == "lex" else value)
                tests.append(among("slot_types", keys, f"t.kind = '{kind}' AND t.value = {typed}"))
        return f"({' OR '.join(tests)})"

    @property
    def _slots(self) -> str:
        """The view of slots, each with the length of its pattern."""
        shape = "" if self.slots_view == "slots" else "1 AS variant, NULL AS head, "
        keys = f"grammar, {self.id_column}" + ", variant" * (not shape)
        length = f"count(*) OVER (PARTITION BY {keys}) AS length"
        return f"(SELECT *, {shape}{length} FROM {self.slots_view})"

    def _exists(self, aliases: Sequence[str], conditions: list[str]) -> str:
        def belongs(alias: str, owner: str, *more: str) -> str:
            return " AND ".join(
                f"{alias}.{c} = {owner}.{c}" for c in ("grammar", self.id_column, *more)
            )

        first, *others = aliases
        joins = "".join(
            f" JOIN {self._slots} {a} ON {belongs(a, first, 'variant')}" for a in others
        )
        where = " AND ".join([belongs(first, self.view), *conditions])
        return f"EXISTS (SELECT 1 FROM {self._slots} {first}{joins} WHERE {where})"


def _filled_by(test: Slot | Regex, alias: str) -> str:
    """SQL that holds if the kind and value of the row `alias` are what `test` asks for."""
    if isinstance(test, Regex):
        kind = "deprel" if test.column == "deprel" else kind_of(test)
        name = f"{test.column}=" * (kind == "feature" and test.column != "feats")
        expression = literal(f"{escaped(name)}(?:{in_re2(test.expression)})")
        # Stored words are in lower case.
        flags = ", 'i'" * (test.any_case or kind in ("lex", "lemma"))
        return (
            f"({alias}.kind = '{kind}' AND regexp_full_match({alias}.value, {expression}{flags}))"
        )
    slot = as_slot_row(test)
    has_kind = f"{alias}.kind = '{'sem' if slot.kind == 'like' else slot.kind}'"
    if slot.value is None:
        return has_kind
    if slot.kind == "like":
        return f"({has_kind} AND {_like(alias, *split_member(slot.value))})"
    is_word = slot.kind in ("lex", "lemma")
    spellings = {slot.value, fold_word(slot.value)} if is_word else {slot.value}
    value = f"{alias}.value IN ({', '.join(map(literal, sorted(spellings)))})"
    if slot.kind == "sem" and not slot.value.isdigit():
        value = f"({value} OR {_in_domain(alias, f'd.label = {literal(slot.value)}')})"
    if slot.kind == "deprel" and slot.value.endswith("*"):
        value = f"starts_with(rtrim({alias}.value, '*') || ':', {literal(slot.value[:-1] + ':')})"
    return f"({has_kind} AND {value})"


def _like(alias: str, word: str, upos: str | None) -> str:
    """As in a search, a lemma with no tag is taken in its commonest part of speech."""
    fits = f" AND coalesce(d.upos = '{upos}', TRUE)" if upos else ""
    exact = "d.upos IS NULL" if upos else "d.upos IS NOT NULL"
    return _in_domain(
        alias,
        f"d.word = {literal(word)}{fits} QUALIFY row_number() OVER (PARTITION BY u.name"
        f" ORDER BY {exact}, d.frequency DESC NULLS LAST, d.domain) = 1",
    )


def _in_domain(alias: str, condition: str) -> str:
    return (
        f"{alias}.value || ' ' || {alias}.grammar IN (SELECT d.domain || ' ' || u.name"
        " FROM dependencies u JOIN domains d ON d.dictionary = u.uses"
        f" WHERE u.role = 'domains' AND {condition})"
    )
