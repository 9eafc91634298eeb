"""Ontology files: `DEFS:`, then `(type name sub parent ...)`, then `INSTS:`."""

import re
from collections.abc import Iterator

from ...kb.ecg.definitions import OntologyType, Place, Problem
from .notation import error, quoted, unclosed_comment, warning, where

BUILT_IN = {
    f"@{name}": OntologyType(f"@{name}")
    for name in (
        "STRING",
        "Individual",
        "Interval",
        "Set",
        "Singleton",
        "Group",
        "Pair",
        "Multitude",
    )
}

_COMMENT = re.compile(r"//[^\n]*|/\*.*?(\*/|\Z)", re.DOTALL)
_ENTRY = re.compile(r"\([^()]*\)?|(?:DEFS|INSTS):|[^\s(][^(\n]*", re.IGNORECASE)
_TYPE = re.compile(r"\(\s*type\s+([\w.-]+)(?:\s+sub((?:\s+[\w.-]+)+))?\s*\)", re.IGNORECASE)


def read_ontology(
    text: str, start: Place, ontology: dict[str, OntologyType], problems: list[Problem]
) -> None:
    """Add a file's types to `ontology`, where the last definition of a name replaces the others."""
    for place, entry in _entries(text, start, problems):
        if entry.upper() in ("DEFS:", "INSTS:"):
            continue
        if match := _TYPE.fullmatch(entry):
            parents = tuple(f"@{parent}" for parent in (match[2] or "").split())
            new = OntologyType(f"@{match[1]}", parents, place)
            old = ontology.get(new.name)
            if old and old.place.line:
                problems.append(warning(place, _redefinition(old, new)))
            ontology[new.name] = new
        elif re.match(r"\(\s*(inst|ind|rel|fun|eq|fil)\s", entry, re.IGNORECASE):
            cause = f"{quoted(entry)} is skipped: only the types of an ontology are read"
            problems.append(warning(place, cause))
        else:
            cause = f"expected (type name) or (type name sub parent ...), but found {quoted(entry)}"
            problems.append(error(place, cause))


def _entries(text: str, start: Place, problems: list[Problem]) -> Iterator[tuple[Place, str]]:
    def blank(comment: re.Match[str]) -> str:
        if comment[1] == "":
            place = Place(start.source, start.line + text.count("\n", 0, comment.start()))
            problems.append(unclosed_comment(place))
        return " " + "\n" * comment[0].count("\n")

    bare = _COMMENT.sub(blank, text)
    line, offset = start.line, 0
    for entry in _ENTRY.finditer(bare):
        line += bare.count("\n", offset, entry.start())
        offset = entry.start()
        yield Place(start.source, line), " ".join(entry[0].split())


def _redefinition(old: OntologyType, new: OntologyType) -> str:
    lost = [parent for parent in old.parents if parent not in new.parents]
    effect = f", which put it under {', '.join(lost)}" if lost else ""
    return f"the ontology type {new.name} is redefined, replacing {where(old.place)}{effect}"
