"""Completion in the shell: keywords, stored names, views, columns, options and paths."""

import re
from collections.abc import Iterable

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ..kb.corpus.sentence import UPOS_TAGS
from ..kb.corpus.tags import UD_FEATURES, UD_RELATIONS
from ..kb.errors import Error
from ..kb.patterns.model import KINDS
from ..kb.registry import FORMALISMS
from ..queries.api import KnowledgeBase
from ..queries.handlers.find import SEARCHES
from ..queries.language.parser import keywords_after
from ..queries.language.scanning import pieces
from ..queries.language.statements import quote_name
from ..queries.language.vocabulary import options_for
from ..schema.public import public_views

_COMMANDS = ("SELECT", "list", "show", "format", "help", "exit")
_COLUMNS = ("word", "lemma", "upos", "xpos", "deprel", "position")
_SQL_WORDS = ("AND", "OR", "NOT", "LIKE", "DESC")
_BEFORE_NAMES = {
    "in", "from", "using", "on", "drop", "diff", "evaluate", "export", "parse", "report", "show",
}  # fmt: skip


class StatementCompleter(Completer):
    """Offers what could come next in the statement under the cursor."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb = kb
        self._names: dict[str, list[str]] = {}

    def forget(self) -> None:
        """Look the stored names up again next time."""
        self._names = {}

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        statement = document.text_before_cursor.rsplit(";", 1)[-1]
        last = next(reversed([*pieces(statement)]), None)
        if last and not last.closed:
            is_cql = statement[: last.start].rstrip().lower().endswith(" cql")
            if last.text[0] == "'" and not (last.in_slot or is_cql):
                path = Document(last.text[1:])
                yield from PathCompleter(expanduser=True).get_completions(path, complete_event)
            return
        # Relations hold colons, and the names of constructions hyphens.
        word = r"[\w:]*$" if last and last.in_slot else r"(?i)(?<=\bof )[\w-]*$|\w*$"
        before = re.sub(word, "", statement, count=1)
        typed = statement[len(before) :]
        for word in dict.fromkeys(self._choices(before)):
            if word.lower().startswith(typed.lower()):
                yield Completion(word, -len(typed))

    def _choices(self, before: str) -> list[str]:
        words = re.findall(r"\w+|\S", before.lower())
        if not words:
            return [*keywords_after(""), *_COMMANDS]
        last = words[-1]
        if "with" in words and last in ("with", ",", "="):
            return self._option_choices(words)
        if (slots := _slot_choices(before, words)) is not None:
            return slots
        if last == "of":
            named = "SELECT name FROM constructions WHERE name <> pattern AND formalism = 'cxg'"
            return ["CQL", *self._listed(named)]
        if last in ("find", "induce", "stability"):
            return [*SEARCHES, *public_views()] if last == "find" else list(FORMALISMS)
        if words[0] == "select" and last in ("from", "join"):
            return list(public_views())
        if last in _BEFORE_NAMES or (words[0] in ("diff", "report") and last == ","):
            return self._stored_names()
        views = [view for name, view in public_views().items() if name in words]
        views += [public_views()["sentences"]] * (words[0] == "create")
        in_clause = words[0] == "select" or {"where", "order"} & set(words)
        columns = [*(c for view in views for c in view.columns), *_SQL_WORDS] if in_clause else []
        return [*columns, *keywords_after(before)]

    def _option_choices(self, words: list[str]) -> list[str]:
        specs = options_for(words[0], words[1])
        if words[-1] != "=":
            return list(specs)
        spec = specs.get(words[-2])
        if spec is not None and spec.type is bool:
            return ["true", "false"]
        return list(spec.choices) if spec and spec.choices else self._stored_names()

    def _stored_names(self) -> list[str]:
        return [*map(quote_name, self._listed("SELECT name FROM objects"))]

    def _listed(self, select: str) -> list[str]:
        if select not in self._names:
            try:
                self._names[select] = [row["name"] for row in self._kb.sql(select)]
            except Error:
                return []
        return self._names[select]


def _slot_choices(before: str, words: list[str]) -> list[str] | None:
    """What may stand in a pattern or a slot test; None anywhere else."""
    inside = "".join(piece.text for piece in pieces(f"{before} ") if piece.in_pattern)
    is_open = bool(inside) and [*pieces(f"{before} ")][-1].in_pattern
    slots = [*KINDS, *sorted(UPOS_TAGS)]
    relations = [f"{name}=" for name in sorted(UD_RELATIONS)]
    if not is_open:
        return [*slots, *relations] if words[-2:] == ["has", "slot"] or words[-1] == "is" else None
    if before.endswith("~"):
        return []
    in_condition = inside.count("(") > inside.count(")")
    if in_condition and (test := re.search(r"(\w+)\s*!?=\s*$", inside)):
        closed = {"upos": UPOS_TAGS, "deprel": UD_RELATIONS, "position": {"first", "last"}}
        return sorted((UD_FEATURES | closed).get(test[1], ()))
    if in_condition:
        return [*slots, *(f"{name}=" for name in (*_COLUMNS, *UD_FEATURES))]
    wants_relation = "{" in inside and not inside.rstrip().endswith("=")
    return [*slots, *relations * wants_relation]
