"""How the demos speak: numbered steps, the statements that they run, and the results."""

import sys
from collections.abc import Callable, Sequence
from itertools import count

from ..kb.result import Result
from ..queries.api import KnowledgeBase
from ..queries.language.statements import Induce, Load, Statement
from .output import display_lines
from .terminal import styled

Step = Load | Induce
_WIDTH = 110


class Tour:
    """Runs statements for an onlooker. What an earlier demo made is not made again."""

    def __init__(self, kb: KnowledgeBase) -> None:
        self.kb = kb
        self._numbers = count(1)

    def plan(self, steps_named: Callable[[str], Sequence[Step]]) -> Sequence[Step]:
        """The steps under the first of demo, demo2 and so on that takes no name of the user's."""
        made: dict[str, str] = {
            row["name"]: row["statement"] for row in self.kb.sql("SELECT * FROM runs")
        }
        sources = {row["name"]: row["corpus"] for row in self.kb.sql("SELECT * FROM objects")}

        def is_free_or_ours(step: Step) -> bool:
            domains = f"{step.name}_domains"
            if step.name not in made:
                return domains not in made
            linked = isinstance(step, Load) or sources[step.name] == step.corpus
            return linked and all(made[n] == str(step) for n in (step.name, domains) if n in made)

        plans = (steps_named("demo" if number == 1 else f"demo{number}") for number in count(1))
        return next(steps for steps in plans if all(map(is_free_or_ours, steps)))

    def heading(self, text: str, numbered: bool = True) -> None:
        """Begin a step."""
        number = f"{next(self._numbers)}. " if numbered else ""
        print("\n" + styled(number + text, "bold", sys.stdout))

    def make(self, step: Step, shown: str | None = None) -> dict[str, float]:
        """Store an object unless it is there, and give its metrics."""
        self._announce(shown or step)
        if not self.kb.sql(f"SELECT 1 FROM objects WHERE name = '{step.name}'"):
            self.kb.execute(step)
        rows = self.kb.sql(f"SELECT * FROM metrics WHERE grammar = '{step.name}'")
        return {row["metric"]: row["value"] for row in rows}

    def show(self, statement: str, hidden: str = "") -> None:
        """Run a statement and print its result, without the columns named in `hidden`."""
        self._announce(statement)
        result: Result = self.kb.query(statement)
        result.hidden += tuple(hidden.split())
        print(*display_lines(result, None if sys.stdout.isatty() else _WIDTH), sep="\n")

    @staticmethod
    def _announce(statement: Statement | str) -> None:
        print(styled(f"> {statement}", "blue", sys.stdout), flush=True)
