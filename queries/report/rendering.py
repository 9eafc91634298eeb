"""A page as one HTML file. Its policy lets no script run but its own, and nothing be fetched."""

import hashlib
from base64 import b64encode
from collections.abc import Iterator
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined
from markupsafe import Markup

from ...kb import VERSION
from ...kb.pictures.visible import harmless
from ...kb.result import show_cell
from .page import Cell, Page, Span

GENERATOR = '<meta name="generator" content="gramkb'
_FOLDER = Path(__file__).parent


def render(page: Page) -> Iterator[str]:
    """The file, in pieces."""
    environment = Environment(
        loader=FileSystemLoader(_FOLDER),
        autoescape=True,
        undefined=StrictUndefined,
        finalize=_visible,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.policies["json.dumps_kwargs"] = {"ensure_ascii": False, "separators": (",", ":")}
    environment.filters["plain"] = _plain
    script = (_FOLDER / "page.js").read_text(encoding="utf-8")
    listings = [section.listing for section in page.sections if section.listing]
    return environment.get_template("page.html").generate(
        page=page,
        version=VERSION,
        style=Markup((_FOLDER / "page.css").read_text(encoding="utf-8")),
        script=Markup(script),
        script_hash=Markup(b64encode(hashlib.sha256(script.encode()).digest()).decode()),
        listings={listing.id: listing.embedded() for listing in listings},
    )


def _visible(value: object) -> object:
    return harmless(value) if isinstance(value, str) and not isinstance(value, Markup) else value


def _plain(cell: Cell) -> str:
    if isinstance(cell, list):
        return "".join(part.text if isinstance(part, Span) else part for part in cell)
    if isinstance(cell, int | float) and not isinstance(cell, bool):
        return f"{cell:,.0f}" if abs(cell) >= 1000 else f"{cell:.4g}"
    return show_cell(cell)
