"""The public views, read from `views/*.sql`, where each is documented beside its definition.

A definition is a comment that says what a row is, a `-- key:` line that gives the natural order
of the rows, and a CREATE VIEW whose every column ends in a comment. The first column names the
object that a row belongs to.
"""

import re
from dataclasses import dataclass
from functools import cache
from pathlib import Path

# Views in the later files may read those in the first.
_FIRST_FILE = "objects.sql"
_DEFINITION = re.compile(
    r"^-- (?P<comment>[^\n]+)\n-- key: (?P<key>[^\n]+)\n"
    r"(?P<sql>CREATE VIEW (?P<name>\w+) AS\n.*?;)\n(?=\n|\Z)",
    re.MULTILINE | re.DOTALL,
)
_COLUMN = re.compile(r'(\w+)"?,  -- (.+)$', re.MULTILINE)


@dataclass(frozen=True)
class View:
    """One public view."""

    name: str
    comment: str
    key: tuple[str, ...]
    columns: dict[str, str]
    """Each column's comment, in column order."""
    sql: str

    @property
    def owner_column(self) -> str:
        """The column that names the object a row belongs to."""
        return next(iter(self.columns))

    def statements(self) -> list[str]:
        """The SQL that creates the view with its comments."""
        comments = {f"VIEW {self.name}": self.comment} | {
            f'COLUMN {self.name}."{column}"': comment for column, comment in self.columns.items()
        }
        return [self.sql] + [
            "COMMENT ON {} IS '{}'".format(target, comment.replace("'", "''"))
            for target, comment in comments.items()
        ]


@cache
def public_views() -> dict[str, View]:
    """Every public view by name, in an order in which they can be created."""
    files = (Path(__file__).parent / "views").glob("*.sql")
    return {
        found["name"]: View(
            found["name"],
            found["comment"],
            tuple(found["key"].split(", ")),
            dict(_COLUMN.findall(found["sql"])),
            found["sql"],
        )
        for file in sorted(files, key=lambda file: (file.name != _FIRST_FILE, file.name))
        for found in _DEFINITION.finditer(file.read_text(encoding="utf-8"))
    }
