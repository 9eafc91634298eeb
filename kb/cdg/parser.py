"""Parse one sentence: unary filtering, the network's solution, and back-off if there is none."""

import math
import time
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from ..corpus.arcs.model import GOVERNOR, Analysis, Arc, Parse
from ..corpus.words import fold_word
from . import kernels as k
from .attachments import Attachments
from .constraints import Constraints, Entry
from .extraction import RELATIONS
from .lookup import Choices
from .network import pair_costs, solve
from .options import SearchOptions
from .projective import cheapest_tree

TREE = "tree"
# Each is a projection of the one before, or of the grammar's own.
LOOSER = {
    "full_mod": ("feature_mod", "feature", "direct"),
    "full": ("feature", "direct"),
    "feature_mod": ("feature", "direct"),
    "feature": ("direct",),
    "direct_mod": ("direct",),
    "direct": (),
}
# Costs are whole tenths of a nat, so that ties do not depend on the order of additions.
_SCALE = 10
RARITY = 30
"""The cost of a linked ARVP seen once; one seen n times costs an nth of it."""
CROSSING = 40
_NEED_WEIGHT = 0.2
_ABSENT = -1
_LABEL = k.UNLINKED + 1


@dataclass(frozen=True)
class Word:
    """A word, and the entries that it may have."""

    form: str
    choices: Choices


class _UnparsableError(Exception):
    """The sentence has no network to solve under any method."""

    def __init__(self, analysis: Analysis) -> None:
        self.analysis = analysis


class Parser:
    """Parses sentences with one grammar."""

    def __init__(
        self, constraints: Constraints, attachments: Attachments, options: SearchOptions, best: int
    ) -> None:
        self.constraints = constraints
        self._attachments = attachments
        self._options = options
        self._best = best

    def parse(self, words: list[Word]) -> Analysis:
        """The count, status and explanation are the grammar's own; the parses may be backed off."""
        options, method = self._options, self.constraints.method
        if len(words) > options.max_length:
            why = f"It has {len(words)} words, and max_length is {options.max_length}."
            return Analysis("limit", limit="max_length", explanation=why)
        deadline = time.monotonic() + (options.max_seconds or math.inf)
        looser = LOOSER[method] if options.back_off else ()
        try:
            values = self._role_values(words)
            own = self._solve(words, values, method, deadline)
        except _UnparsableError as stopped:
            own, looser = stopped.analysis, ()
        if own.parses or not options.back_off:
            return own
        for method in looser:
            if time.monotonic() > deadline:
                own.limit = own.limit or "max_seconds"
                break
            other = self._solve(words, values, method, deadline)
            own.limit = own.limit or other.limit
            if other.parses:
                return replace(own, method=method, parses=other.parses)
        return replace(own, method=TREE, parses=[self._any_tree(words)])

    def _role_values(self, words: list[Word]) -> k.Array:
        """Unary filtering: the role values that some ARV allows, cheapest first in each role."""
        grammar = self.constraints
        known = grammar.entry_ids
        entries = [[known[entry] for entry in word.choices if entry in known] for word in words]
        for position, word in enumerate(words):
            if not entries[position]:
                wanted = " or ".join(map(_show_entry, word.choices))
                why = f"{_show_word(words, position)} has no role value: no ARV is for {wanted}."
                raise _UnparsableError(Analysis("failed", position=position + 1, explanation=why))
        links = _Links(self._attachments, words)
        rows: list[tuple[int, ...]] = []
        for p, word in enumerate(words):
            for role in grammar.roles:
                variable, governs = rows[-1][k.VARIABLE] + 1 if rows else 0, role == GOVERNOR
                if not governs and not any(grammar.role_frequencies[e, role] for e in entries[p]):
                    continue
                allowed: list[tuple[float, int, int, int, int]] = []
                for entry in entries[p]:
                    own = grammar.entries[entry]
                    if grammar.may_lack(entry, role):
                        allowed.append((0, entry, p, entry, _ABSENT))
                    for m, others in enumerate(entries):
                        side = _relation(p, m)
                        for other in (entry,) if m == p else others:
                            for label, count in grammar.arvs.get((entry, role, side, other), ()):
                                if governs:
                                    name, head = grammar.labels[label][1], grammar.entries[other]
                                    cost = word.choices[own] + links.cost(p, own, name, m, head)
                                else:
                                    share = count / grammar.role_frequencies[entry, role]
                                    cost = -_NEED_WEIGHT * math.log(share / max(1, abs(p - m)))
                                allowed.append((cost, entry, m, other, label))
                if not allowed:
                    why = (
                        f"{_show_word(words, p)} has no value for role {role}: no ARV lets"
                        f" {' or '.join(map(_show_entry, word.choices))} modify any word here."
                    )
                    raise _UnparsableError(Analysis("failed", position=p + 1, explanation=why))
                rows += [
                    (variable, p, entry, m, other, governs, round(cost * _SCALE), 0, 0, label)
                    for cost, entry, m, other, label in sorted(allowed)
                ]
                if len(rows) > self._options.max_values:
                    why = f"It has more role values than max_values, {self._options.max_values}."
                    raise _UnparsableError(Analysis("limit", limit="max_values", explanation=why))
        return np.array(rows, np.int64)

    def _solve(self, words: list[Word], values: k.Array, method: str, deadline: float) -> Analysis:
        grammar, options = self.constraints, self._options
        labels = values[:, _LABEL]
        codes = grammar.codes(method, labels, values[:, k.ENTRY], values[:, k.MODIFIEE_ENTRY])
        values[:, [k.LINKED, k.UNLINKED]] = np.where(labels == _ABSENT, k.UNCONSTRAINED, codes).T
        pairs = pair_costs(values, grammar.table(method), grammar.shared_modifiee, RARITY, CROSSING)
        # Back-off wants only the best parses, so it need not count.
        cap = options.cap if method == grammar.method else 1
        found = solve(values, pairs, self._best, cap, options.max_steps, deadline)
        if found.count:
            parses = [
                Parse(
                    [self._arc(words, row) for row in values[rows].tolist() if row[_LABEL] >= 0],
                    -cost / _SCALE,
                )
                for cost, rows in found.best
            ]
            return Analysis("parsed", found.count, found.count >= cap, method, parses, found.limit)
        if found.lost is None:
            why = f"The search reached {found.limit} before it found a parse."
            return Analysis("limit", limit=found.limit, explanation=why)
        lost, rival = values[list(found.lost)].tolist()
        why = self._explain(words, lost, rival, int(pairs[found.lost]), method)
        return Analysis("failed", position=lost[k.POSITION] + 1, explanation=why)

    def _arc(self, words: list[Word], value: list[int]) -> Arc:
        position, modifiee = value[k.POSITION], value[k.MODIFIEE]
        return Arc(
            position + 1, words[position].form, *self.constraints.entries[value[k.ENTRY]],
            *self.constraints.labels[value[_LABEL]], 0 if modifiee == position else modifiee + 1,
        )  # fmt: skip

    def _explain(
        self, words: list[Word], lost: list[int], rival: list[int], verdict: int, method: str
    ) -> str:
        if verdict == k.NO_ARVP:
            first, second = sorted((lost, rival))
            at = {
                "px1": first[k.POSITION], "mx1": first[k.MODIFIEE],
                "px2": second[k.POSITION], "mx2": second[k.MODIFIEE],
            }  # fmt: skip
            order = ", ".join(
                f"{n[:3]} {_relation(at[n[:3]], at[n[4:]])} {n[4:]}" for n in RELATIONS
            )
            constraint = f"no {method} ARVP ({order}) allows it beside"
        elif verdict == k.OTHER_ENTRY:
            constraint = "a word has one lexical entry, and another is required by"
        else:
            constraint = "governor links must form a tree, and would not with"
        return (
            f"{_show_word(words, lost[k.POSITION])} lost its last role value,"
            f" {self._show_value(words, lost)}: {constraint}"
            f" {_show_word(words, rival[k.POSITION])}, {self._show_value(words, rival)}."
        )

    def _show_value(self, words: list[Word], value: list[int]) -> str:
        entry, head = (
            _show_entry(self.constraints.entries[value[column]])
            for column in (k.ENTRY, k.MODIFIEE_ENTRY)
        )
        if value[_LABEL] == _ABSENT:
            return f"{entry} without that role"
        role, label = self.constraints.labels[value[_LABEL]]
        if value[k.MODIFIEE] == value[k.POSITION]:
            return f"{entry} {role} = {label}"
        return f"{entry} {role} = {label} of {head} {_show_word(words, value[k.MODIFIEE])}"

    def _any_tree(self, words: list[Word]) -> Parse:
        """The likeliest projective tree over each word's likeliest entry, whatever the ARVs."""
        counts = self._attachments
        entries = [
            min(w.choices, key=lambda e: w.choices[e] + counts.category_cost(w.form, e[0]))
            for w in words
        ]
        links = _Links(counts, [Word(w.form, {e: 0}) for w, e in zip(words, entries, strict=True)])
        cheapest = [
            [
                min(
                    (links.cost(p, entry, label, m, head), label)
                    for label in counts.likely_labels(entry[0], _relation(p, m), head[0])
                )
                for m, head in enumerate(entries)
            ]
            for p, entry in enumerate(entries)
        ]
        heads = cheapest_tree(np.array([[cost for cost, _ in row] for row in cheapest]))
        arcs = [
            Arc(p + 1, words[p].form, *entries[p], GOVERNOR, cheapest[p][m][1], (m + 1) * (m != p))
            for p, m in enumerate(heads)
        ]
        return Parse(arcs, -round(sum(cheapest[p][m][0] for p, m in enumerate(heads)), 1))


class _Links:
    """The costs of the governor links within one sentence."""

    def __init__(self, attachments: Attachments, words: list[Word]) -> None:
        self._attachments = attachments
        self._words = [fold_word(word.form) for word in words]
        categories = [{category for category, _ in word.choices} for word in words]
        # Rivals are counted before entries are chosen, so each word stands as its likeliest.
        likeliest = [
            min(sorted(own), key=lambda category: attachments.category_cost(word.form, category))
            for word, own in zip(words, categories, strict=True)
        ]
        self._before = {
            category: [0, *accumulate(int(own == category) for own in likeliest)]
            for category in set().union(*categories)
        }

    def cost(self, p: int, entry: Entry, label: str, m: int, head: Entry) -> float:
        before = self._before[head[0]]
        rivals = before[m] - before[p + 1] if p < m else before[p] - before[m + 1]
        kind = entry[0], label, _relation(p, m), head[0]
        return self._attachments.cost(self._words[p], kind, self._words[m], abs(p - m), rivals)


def _relation(left: int, right: int) -> str:
    return "<" if left < right else "=" if left == right else ">"


def _show_entry(entry: Entry) -> str:
    return f"{entry[0]}[{entry[1]}]" if entry[1] else entry[0]


def _show_word(words: list[Word], position: int) -> str:
    return f'"{words[position].form}" (word {position + 1})'
