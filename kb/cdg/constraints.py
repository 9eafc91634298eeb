"""A stored grammar's ARVs and ARVPs, in the shape in which the parser looks them up."""

from collections import Counter, defaultdict
from typing import Any

import numpy as np

from ..corpus.arcs.model import GOVERNOR
from ..store.session import Session
from ..store.sql import SqlFile
from .kernels import UNCONSTRAINED, Array, fill_table

_SQL = SqlFile(__file__)


Entry = tuple[str, str]
"""A lexical entry: a category and its features."""


class Constraints:
    """Entries and (role, label) pairs are numbered in sorted order."""

    def __init__(self, session: Session, grammar_id: int, method: str, shared: bool) -> None:
        self.method = method
        self.shared_modifiee = shared
        arvs = session.rows(_SQL("arvs"), grammar_id)
        self.entries: list[Entry] = sorted({e for row in arvs for e in (row[:2], row[5:7])})
        self.entry_ids = {entry: number for number, entry in enumerate(self.entries)}
        self.labels: list[tuple[str, str]] = sorted({row[2:4] for row in arvs})
        self.roles = sorted({role for role, _ in self.labels})
        label_ids = {label: number for number, label in enumerate(self.labels)}
        self.arvs: dict[tuple[int, str, str, int], list[tuple[int, int]]] = defaultdict(list)
        """By entry, role, px_mx and modifiee's entry: each label and its frequency."""
        self.role_frequencies: Counter[tuple[int, str]] = Counter()
        for row in arvs:
            entry, modifiee = self.entry_ids[row[:2]], self.entry_ids[row[5:7]]
            self.arvs[entry, row[2], row[4], modifiee].append((label_ids[row[2:4]], row[7]))
            self.role_frequencies[entry, row[2]] += row[7]
        self._categories = np.unique([c for c, _ in self.entries], return_inverse=True)[1]
        self._arvps = self._read_arvps(session, grammar_id)
        self._tables: dict[str, Array] = {}

    def may_lack(self, entry: int, role: str) -> bool:
        """Whether some word with this entry was annotated without this role."""
        return self.role_frequencies[entry, role] < self.role_frequencies[entry, GOVERNOR]

    def codes(self, method: str, label: Array, entry: Array, modifiee: Array) -> list[Array]:
        """What a method keeps of role values, as numbers: in a linked pair, and in an unlinked."""
        size = len(self.entries)
        linked = (label * size + entry) * size + (modifiee if method.endswith("_mod") else 0)
        if method.startswith("full"):
            return [linked, linked]
        if method.startswith("feature"):
            return [linked, label * size + self._categories[entry]]
        return [linked, np.full_like(linked, UNCONSTRAINED)]

    def table(self, method: str) -> Array:
        """The ARVPs of the grammar's method, or their projection to a looser one."""
        if method not in self._tables:
            rows = self._arvps
            first, second = (
                np.where(
                    rows["linked"],
                    *self.codes(method, rows[f"label{n}"], rows[f"entry{n}"], rows[f"modifiee{n}"]),
                )
                for n in (1, 2)
            )
            kept = first != UNCONSTRAINED
            table = np.zeros((2 << int(kept.sum()).bit_length(), 3), np.int64)
            keys = first * 729 + rows["relations"]
            fill_table(table, keys[kept], second[kept], rows["frequency"][kept])
            self._tables[method] = table
        return self._tables[method]

    def _read_arvps(self, session: Session, grammar_id: int) -> dict[str, Any]:
        for table, names, rows in (
            ("parser_entries", ("category", "features"), self.entries),
            ("parser_labels", ("role", "label"), self.labels),
        ):
            columns = {name: [row[i] for row in rows] for i, name in enumerate(names)}
            session.keep(table, {**columns, "id": np.arange(len(rows))})
        return session.arrays(_SQL("arvps"), grammar_id)
