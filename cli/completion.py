"""Completion in the shell: keywords, stored names, views, columns, options and paths."""

import re
from collections.abc import Iterable

from prompt_toolkit.completion import CompleteEvent, Completer, Completion, PathCompleter
from prompt_toolkit.document import Document

from ..kb.corpus.sentence import UPOS_TAGS
from ..kb.errors import Error
from ..kb.patterns.model import KINDS
from ..kb.registry import FORMALISMS
from ..queries.api import KnowledgeBase
from ..queries.handlers.find import SEARCHES
from ..queries.language.parser import keywords_after
from ..queries.language.statements import quote_name
from ..queries.language.vocabulary import options_for
from ..schema.public import public_views

_COMMANDS = ("SELECT", "list", "show", "format", "help", "exit")
_SQL_WORDS = ("AND", "OR", "NOT", "LIKE", "DESC")
_BEFORE_NAMES = {
    "in", "from", "using", "on", "drop", "diff", "evaluate", "export", "parse", "report", "show",
}  # fmt: skip


class StatementCompleter(Completer):
    """Offers what could come next in the statement under the cursor."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self._kb = kb
        self._names: list[str] | None = None

    def forget(self) -> None:
        """Look the stored names up again next time."""
        self._names = None

    def get_completions(
        self, document: Document, complete_event: CompleteEvent
    ) -> Iterable[Completion]:
        statement = document.text_before_cursor.rsplit(";", 1)[-1]
        if statement.count("'") % 2:
            path = Document(statement.rsplit("'", 1)[1])
            yield from PathCompleter(expanduser=True).get_completions(path, complete_event)
            return
        before = re.sub(r"\w*$", "", statement, count=1)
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
        if words.count("[") > words.count("]") or words[-2:] == ["has", "slot"] or last == "is":
            return [*KINDS, *sorted(UPOS_TAGS)]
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
        if self._names is None:
            try:
                self._names = [quote_name(row["name"]) for row in self._kb.sql("FROM objects")]
            except Error:
                return []
        return self._names
