"""The interactive shell."""

import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.filters import Condition
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent

from ..kb.errors import Error
from ..queries.api import KnowledgeBase
from ..queries.language.scanning import pieces, without_comments
from .completion import StatementCompleter
from .context import Format
from .interrupt import MESSAGE, raise_on_interrupt
from .output import print_results
from .terminal import print_error

HELP = """Statements end with ; and may span lines. Tab completes, and the arrow keys recall.

  LOAD 'file' AS name;                     INDUCE cxg FROM corpus AS name WITH min_freq = 10;
  FIND constructions IN g WHERE HAS SLOT lex LIMIT 10;
  FIND examples OF [VERB PRON DET NOUN] IN corpus;     FIND fillers OF ["as" ADV "as"] IN corpus;
  PARSE 'a sentence' USING g;              EVALUATE g ON corpus;        DIFF g, h LIMIT 20;
  CREATE CORPUS part FROM corpus WHERE length <= 10;   EXPORT g TO 'g.json';       DROP g;
  REPORT g TO 'g.html';                    SELECT ...;  runs read-only SQL

  list   show NAME   format table|csv|tsv|json   help   exit"""
_COMMAND = re.compile(r"(?i)\s*[.\\]?(list|show|format|help|\?|exit|quit|q)(?:[ \t]+(.*?))?[\s;]*")
_SQL = re.compile(r"(?i)\s*(select|with|from|describe|summarize)\b")


def is_complete(text: str) -> bool:
    """Whether Enter should run the text: it is a shell command, or ends in a real semicolon."""
    if _COMMAND.fullmatch(text):
        return True
    bare = without_comments(text).strip()
    closed = all(piece.closed for piece in pieces(text))
    return closed and (not bare or bare.endswith(";") or bool(_COMMAND.fullmatch(bare)))


class Shell:
    """Reads statements and prints their results. A failure does not end it."""

    def __init__(self, kb: KnowledgeBase, format: str) -> None:
        self._kb = kb
        self._format = format
        self._completer = StatementCompleter(kb)
        self.failed = False

    def interact(self) -> None:
        """Prompt until the user leaves."""
        raise_on_interrupt()
        keys = KeyBindings()
        session: PromptSession[str] = PromptSession(
            "gramkb> ", history=_history(), completer=self._completer, multiline=True,
            prompt_continuation="   ...> ", key_bindings=keys, complete_while_typing=False,
        )  # fmt: skip

        @keys.add("enter", filter=Condition(lambda: is_complete(session.default_buffer.text)))
        def _run(event: KeyPressEvent) -> None:
            event.current_buffer.validate_and_handle()

        print("End each statement with ;   Type help for examples, or exit to leave.")
        while True:
            try:
                if not self.run(session.prompt()):
                    return
            except KeyboardInterrupt:
                continue
            except EOFError:
                return

    def read_piped(self) -> None:
        """Run what arrives on standard input, as if it had been typed."""
        text = ""
        for line in sys.stdin:
            text += line
            if is_complete(text):
                if not self.run(text):
                    return
                text = ""
        self.run(text)

    def run(self, text: str) -> bool:
        """Run one entry. Returns False if it asks to leave."""
        bare = without_comments(text)
        try:
            if command := _COMMAND.fullmatch(bare):
                return self._command(command[1].lower(), command[2] or "")
            if _SQL.match(bare):
                print_results(self._kb.sql_results(text), self._format)
            elif re.search(r"[^;\s]", bare) or not is_complete(f"{text}\n;"):
                print_results(self._kb.results(text), self._format)
        except Error as error:
            self.failed = True
            print_error(error)
        except KeyboardInterrupt:
            print(f"\n{MESSAGE}", file=sys.stderr)
        self._completer.forget()
        return True

    def _command(self, name: str, argument: str) -> bool:
        if name == "list":
            print_results([self._kb.list()], self._format)
        elif name == "show":
            print_results([self._kb.show(argument.strip('"'))], self._format)
        elif name == "format":
            if argument not in list(Format):
                raise Error(f"The formats are: {', '.join(Format)}.")
            self._format = argument
        elif name in ("help", "?"):
            print(HELP)
        return name not in ("exit", "quit", "q")


def _history() -> History:
    """In a file, unless there is no home folder or it cannot be written."""
    with suppress(OSError, RuntimeError):
        state = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local" / "state")
        file = state / "gramkb" / "history"
        file.parent.mkdir(parents=True, exist_ok=True)
        os.close(os.open(file, os.O_RDWR | os.O_CREAT, 0o600))
        return FileHistory(file)
    return InMemoryHistory()
