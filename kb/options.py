"""Typed options: each statement declares a dataclass, and user values are checked against it."""

import math
import typing
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self, TypeVar, cast

from .errors import QueryError, did_you_mean

Value = str | int | float | bool
T = TypeVar("T")
Set = TypeVar("Set", bound="Options")

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_LARGEST = 2**31 - 1


def option(
    default: T,
    help: str,
    *,
    choices: tuple[str, ...] = (),
    minimum: float | None = None,
    maximum: float = _LARGEST,
    alias: str | None = None,
    reader: str | None = None,
) -> T:
    """Declare a field of an `Options` class. A default of None means: chosen from the data.

    An `alias` is a second name that is accepted but not listed. An option with a `reader` names
    a file, whose content is put in `Options.files` before the formalism runs. The reader is a
    function below `loaders/`, as in `domains.word_classes:read_word_classes`.
    """
    metadata = {"help": help, "choices": choices, "minimum": minimum, "maximum": maximum}
    return field(default=default, metadata={**metadata, "alias": alias, "reader": reader})


@dataclass(frozen=True)
class OptionSpec:
    """One option's name, type and range."""

    name: str
    type: type
    default: Value | None
    help: str
    choices: tuple[str, ...]
    minimum: float | None
    maximum: float
    alias: str | None = None
    reader: str | None = None

    @property
    def accepts(self) -> str:
        """What a value must look like, in words."""
        if self.choices:
            return " | ".join(self.choices)
        names = {bool: "true | false", int: "a whole number", float: "a number", str: "text"}
        if self.minimum is None:
            return names[self.type]
        upper = "up" if self.maximum == _LARGEST else f"to {self.maximum:g}"
        return f"{names[self.type]} from {self.minimum:g} {upper}"

    @property
    def description(self) -> str:
        """Its purpose, type and default on one line."""
        default = "" if self.default is None else f"; default {show_value(self.default)}"
        return f"{self.help} [{self.accepts}{default}]"

    def convert(self, value: Value) -> Value:
        """The value in this option's type. Text is accepted for any type, as `--set` gives text."""
        text = show_value(value)
        if not self.reader:
            text = unicodedata.normalize("NFC", text)
        try:
            if self.type is bool:
                return _TRUTH[text.lower()]
            if self.type is str:
                return {c.lower(): c for c in self.choices}[text.lower()] if self.choices else text
            number: int | float = self.type(text)
            lowest = -_LARGEST if self.minimum is None else self.minimum
            if math.isfinite(number) and lowest <= number <= self.maximum:
                return number
        except (KeyError, ValueError, OverflowError):
            pass
        hint = did_you_mean(text, self.choices)
        raise QueryError(f"Option {self.name} takes {self.accepts}, not {text!r}.{hint}")


@dataclass(frozen=True)
class Options:
    """The base of every set of options; on its own, a statement that takes none."""

    files: Mapping[str, Any] = field(default_factory=dict, kw_only=True, compare=False, repr=False)
    """By option, the content of the file that it names."""

    @classmethod
    def specs(cls) -> dict[str, OptionSpec]:
        """The declared options by name."""
        hints = typing.get_type_hints(cls)
        return {
            f.name: OptionSpec(
                f.name, _without_none(hints[f.name]), cast(Value, f.default), **f.metadata
            )
            for f in fields(cls)
            if f.metadata
        }

    @classmethod
    def parse(cls, given: Mapping[str, Value], statement: str) -> Self:
        """Check and convert a user's options. `statement` names their place in messages."""
        return parse_together(given, statement, cls)[0]

    def values(self) -> dict[str, str]:
        """The options that have a value, as they would be written after WITH."""
        pairs = ((f.name, getattr(self, f.name)) for f in fields(self) if f.metadata)
        return {name: show_value(value) for name, value in pairs if value is not None}


def parse_together(given: Mapping[str, Value], statement: str, *sets: type[Set]) -> list[Set]:
    """Share one WITH list among sets of options. A name that several declare goes to each."""
    specs = [options.specs() for options in sets]
    known = [*dict.fromkeys(name for one in specs for name in one)]
    aliases = {spec.alias: name for one in specs for name, spec in one.items() if spec.alias}
    values: dict[str, Value] = {}
    for written, value in given.items():
        name = written if written in known else aliases.get(written)
        if name is None:
            listed = f" It takes: {', '.join(known)}." if known else ""
            raise QueryError(
                f"{statement} has no option {written}.{did_you_mean(written, known)}{listed}"
            )
        if name in values:
            raise QueryError(f"Option {name} is given twice, under two names.")
        values[name] = value
    converted: list[dict[str, Any]] = [
        {name: one[name].convert(value) for name, value in values.items() if name in one}
        for one in specs
    ]
    return [options(**own) for options, own in zip(sets, converted, strict=True)]


def show_value(value: Value) -> str:
    """A value as the query language spells it, without quotes."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _without_none(hint: Any) -> type:
    members = [member for member in typing.get_args(hint) if member is not type(None)]
    return cast(type, members[0] if members else hint)


Common = TypeVar("Common", bound=Options)
Own = TypeVar("Own", bound=Options)


def divide_options(
    given: Mapping[str, Value], common: type[Common], own: type[Own], statement: str
) -> tuple[Common, Own]:
    """Both sets, checked and converted."""
    sets: tuple[type[Options], ...] = (own, common)
    second, first = parse_together(given, statement, *sets)
    return cast(Common, first), cast(Own, second)
