"""Drawing in SVG.

Colours are attributes, so that a file looks right in any viewer. Each shape also has a class,
through which the HTML report gives it dark colours.
"""

import math
import unicodedata
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from .visible import harmless

Point = tuple[float, float]

WORD, LABEL = 16, 12
"""Font sizes."""
MARGIN = 10
COLOURS = {
    "ink": "#1c2128", "soft": "#59636e", "faint": "#d5dae0", "paper": "#ffffff",
    "lex": "#1a7f4b", "syn": "#1f62b8", "sem": "#a2379b", "phrase": "#a85a00",
}  # fmt: skip
_FONT = "system-ui, 'Segoe UI', Helvetica, Arial, sans-serif"
_CAPTION_HEIGHT = 30


@dataclass(frozen=True)
class Picture:
    """A finished drawing. Its `shapes` are SVG in which all text is escaped."""

    caption: str
    width: float
    height: float
    shapes: str
    mirrored: bool = False

    def svg(self) -> str:
        """An SVG element, which is also a whole file."""
        width, height = math.ceil(self.width), math.ceil(self.height)
        return (
            f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}" height="{height}"'
            f' viewBox="0 0 {width} {height}" role="img" font-family="{_FONT}" direction="ltr">'
            f"<title>{_escaped(self.caption)}</title>"
            f'<rect width="100%" height="100%" {_paint("paper")}/>{self.shapes}</svg>'
        )


class Canvas:
    """Collects shapes. If `mirrored`, x runs from the right, for right-to-left sentences."""

    def __init__(self, width: float, height: float, mirrored: bool = False) -> None:
        self.width, self.height, self._mirrored = width, height, mirrored
        self._shapes: list[str] = []

    def text(
        self,
        at: Point,
        text: str,
        size: int = LABEL,
        colour: str = "ink",
        anchor: str = "middle",
        style: str = "",
    ) -> None:
        """One line on the baseline `at`. `style` is bold, italic or nothing."""
        if self._mirrored:
            anchor = {"start": "end", "end": "start"}.get(anchor, anchor)
        font = {"bold": ' font-weight="600"', "italic": ' font-style="italic"', "": ""}[style]
        # The line's own direction keeps its punctuation on the right side of a word.
        self._shapes.append(
            f'<text x="{self._x(at[0])}" y="{_short(at[1])}" font-size="{size}"'
            f' text-anchor="{anchor}"{font} {_paint(colour)}>'
            f'<tspan style="unicode-bidi:plaintext">{_escaped(text)}</tspan></text>'
        )

    def line(
        self, points: Iterable[Point], colour: str = "soft", dashes: str = "", width: float = 1.2
    ) -> None:
        """Straight segments through the points."""
        dashed = f' stroke-dasharray="{dashes}"' if dashes else ""
        self._stroke(f"M{self._joined(points)}", colour, width, dashed)

    def dots(self, points: Iterable[Point], colour: str, size: float) -> None:
        """Round dots, as one shape however many they are."""
        path = "".join(dict.fromkeys(f"M{self._joined([point])}h0" for point in points))
        self._stroke(path, colour, size, ' stroke-linecap="round"')

    def polygon(self, points: Iterable[Point], colour: str) -> None:
        """A filled shape."""
        self._shapes.append(f'<path d="M{self._joined(points)}z" {_paint(colour)}/>')

    def box(self, corner: Point, width: float, height: float, colour: str) -> None:
        """A filled rectangle from its top left corner."""
        x, y = corner
        self.polygon([(x, y), (x + width, y), (x + width, y + height), (x, y + height)], colour)

    def picture(self, caption: str) -> Picture:
        """All that was drawn."""
        return Picture(caption, self.width, self.height, "".join(self._shapes), self._mirrored)

    def _stroke(self, path: str, colour: str, width: float, more: str) -> None:
        self._shapes.append(
            f'<path d="{path}" fill="none" stroke-width="{width}" stroke-linejoin="round"{more}'
            f" {_paint(colour, 'stroke')}/>"
        )

    def _x(self, x: float) -> str:
        return _short(self.width - x if self._mirrored else x)

    def _joined(self, points: Iterable[Point]) -> str:
        return " ".join(f"{self._x(x)},{_short(y)}" for x, y in points)


def stacked(pictures: Sequence[Picture]) -> Picture:
    """Pictures one below another, each under its caption."""
    width = max(max(p.width, text_width(p.caption, 14) * 1.1 + 2 * MARGIN) for p in pictures)
    captions, shapes, top = Canvas(width, 0), [], 0.0
    for picture in pictures:
        captions.text((MARGIN, top + 22), picture.caption, 14, anchor="start", style="bold")
        top += _CAPTION_HEIGHT
        shapes.append(f'<g transform="translate(0,{_short(top)})">{picture.shapes}</g>')
        top += picture.height
    caption = "; ".join(picture.caption for picture in pictures)
    return Picture(caption, width, top, captions.picture("").shapes + "".join(shapes))


def text_width(text: str, size: int = LABEL) -> float:
    """An estimate that holds for wide sans-serif fonts, since the viewer chooses the font."""
    return size * sum(map(_ems, harmless(text)))


def _ems(letter: str) -> float:
    if unicodedata.combining(letter):
        return 0
    if unicodedata.east_asian_width(letter) in "WF":
        return 1.05
    if letter in "fijlrtI.,:;'!|()[]/\\ -":
        return 0.38
    return 0.98 if letter in "mwMW@%" else 0.76 if letter.isupper() or letter in "<>=+" else 0.64


def _paint(colour: str, part: str = "fill") -> str:
    return f'{part}="{COLOURS[colour]}" class="{part}-{colour}"'


def _escaped(text: str) -> str:
    return escape(harmless(text))


def _short(number: float) -> str:
    return f"{number:.1f}".removesuffix(".0")
