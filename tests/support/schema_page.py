"""The text of docs/schema.md. Run this file to rewrite the page."""

from pathlib import Path

from gramkb.schema.public import public_views

PAGE = Path(__file__).resolve().parents[2] / "docs" / "schema.md"
INTRODUCTION = """# Schema

These views are the contract: they work in any DuckDB client from version 1.2, and carry the text
below as comments. `FIND` reads each of them. Open the file read-only, or gramkb must wait for you.
"""


def page():
    def cell(text):
        return text.replace("|", "\\|").replace("<", "&lt;")

    sections = [
        f"## {name}\n\n{view.comment}\n\n| Column | Meaning |\n|---|---|\n"
        + "".join(f"| `{column}` | {cell(comment)} |\n" for column, comment in view.columns.items())
        for name, view in sorted(public_views().items())
    ]
    return "\n".join([INTRODUCTION, *sections])


if __name__ == "__main__":
    PAGE.write_text(page(), encoding="utf-8")
