"""SQL text: named steps kept in `.sql` files, and literals for values that must be inlined."""

import re
from functools import cached_property
from pathlib import Path


class SqlFile:
    """The steps of the `.sql` file beside a module. Each begins with a line `-- step: NAME`."""

    def __init__(self, module_file: str) -> None:
        self._path = Path(module_file).with_suffix(".sql")

    @cached_property
    def _steps(self) -> dict[str, str]:
        parts = re.split(r"(?m)^-- step: (\w+)\n", self._path.read_text(encoding="utf-8"))
        return {
            name: re.sub(r"(?m)^\s*--.*\n", "", body).strip().removesuffix(";")
            for name, body in zip(parts[1::2], parts[2::2], strict=True)
        }

    def __call__(self, step: str, /, **fragments: str | float) -> str:
        """A step with its `{placeholders}` filled. Fragments are SQL: never pass user text."""
        return self._steps[step].format(**fragments)


def literal(text: str) -> str:
    """User text as an SQL string, for SQL that must run as printed."""
    from sqlglot import exp

    # A NUL would end the statement early for DuckDB's parser.
    parts = [exp.Literal.string(part).sql("duckdb") for part in text.split("\0")]
    return parts[0] if len(parts) == 1 else f"({' || chr(0) || '.join(parts)})"
