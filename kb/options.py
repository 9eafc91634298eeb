"""Typed options: each statement declares a dataclass, and user values are checked against it."""

import math
import typing
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, Self, TypeVar

from .errors import QueryError, did_you_mean

Value = str | int | float | bool
T = TypeVar("T")

_TRUTH = {"true": True, "yes": True, "on": True, "false": False, "no": False, "off": False}
_LARGEST = 2**31 - 1


def option(
    default: T,
    help: str,
    *,
    choices: tuple[str, ...] = (),
    minimum: float | None = None,
    maximum: float = _LARGEST,
) -> T:
    """Declare a field of an `Options` class. A default of None means: chosen from the data."""
    metadata = {"help": help, "choices": choices, "minimum": minimum, "maximum": maximum}
    return field(default=default, metadata=metadata)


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

    @classmethod
    def specs(cls) -> dict[str, OptionSpec]:
        """The declared options by name."""
        hints = typing.get_type_hints(cls)
        return {
            f.name: OptionSpec(
                f.name, _without_none(hints[f.name]), typing.cast(Value, f.default), **f.metadata
            )
            for f in fields(cls)
        }

    @classmethod
    def parse(cls, given: Mapping[str, Value], statement: str) -> Self:
        """Check and convert a user's options. `statement` names their place in messages."""
        specs = cls.specs()
        for name in given:
            if name not in specs:
                known = f" It takes: {', '.join(specs)}." if specs else ""
                raise QueryError(
                    f"{statement} has no option {name}.{did_you_mean(name, specs)}{known}"
                )
        return cls(**{name: specs[name].convert(value) for name, value in given.items()})

    def values(self) -> dict[str, str]:
        """The options that have a value, as they would be written after WITH."""
        pairs = ((f.name, getattr(self, f.name)) for f in fields(self))
        return {name: show_value(value) for name, value in pairs if value is not None}


def show_value(value: Value) -> str:
    """A value as the query language spells it, without quotes."""
    return str(value).lower() if isinstance(value, bool) else str(value)


def _without_none(hint: Any) -> type:
    members = [member for member in typing.get_args(hint) if member is not type(None)]
    return typing.cast(type, members[0] if members else hint)
