"""Prefs files: `KEY = value`, `KEY ::==` with one item a line up to `;`, and `include FILE`."""

import re
from collections.abc import Iterator
from typing import NamedTuple

from ...kb.ecg.definitions import Place, Problem
from .notation import error

_ENTRY = re.compile(r"(\S+?)\s*(::==|=)\s*(.*)")
_INCLUDE = re.compile(r"include\s+(.+)", re.IGNORECASE)

INCLUDE = "include"


class Value(NamedTuple):
    """A key's value, or one item of its list."""

    text: str
    place: Place


class Entry(NamedTuple):
    """One key with its values. The line `include FILE` has the key INCLUDE."""

    key: str
    values: list[Value]
    is_list: bool = False


def parse_prefs(text: str, start: Place, problems: list[Problem]) -> Iterator[Entry]:
    """The entries in order. As in the original, a line that is no entry is skipped."""
    open_list: Entry | None = None
    opened = start
    for number, written in enumerate(text.split("\n"), start.line):
        line, place = written.strip(), Place(start.source, number)
        if not line or line.startswith(("//", "#")):
            continue
        entry = _ENTRY.fullmatch(line)
        if open_list and entry and (entry[2] == "::==" or re.fullmatch("[A-Z_]{4,}", entry[1])):
            problems.append(_unclosed(open_list, opened))
            yield open_list
            open_list = None
        if not open_list:
            if entry and entry[2] == "::==":
                open_list, opened, line = Entry(entry[1], [], is_list=True), place, entry[3]
            elif entry:
                yield Entry(entry[1], [Value(entry[3], place)])
            elif included := _INCLUDE.fullmatch(line):
                yield Entry(INCLUDE, [Value(included[1], place)])
        if open_list:
            item, end, _ = line.partition(";")
            if item.strip():
                open_list.values.append(Value(item.strip(), place))
            if end:
                yield open_list
                open_list = None
    if open_list:
        problems.append(_unclosed(open_list, opened))
        yield open_list


def settings_of(entries: list[Entry]) -> dict[str, str]:
    """The single-valued keys, less those that only say which files to read."""
    return {
        entry.key: entry.values[0].text
        for entry in entries
        if not entry.is_list
        and entry.key not in (INCLUDE, "PACKAGE_NAME")
        and not entry.key.endswith(("_PATH", "_PATHS", "_EXTENSIONS"))
    }


def _unclosed(entry: Entry, place: Place) -> Problem:
    return error(place, f"the list {entry.key} is not closed; end it with a line ';'")
