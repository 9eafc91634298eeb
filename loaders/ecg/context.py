"""A table of the entities that an utterance may refer to."""

import re

from ...kb.corpus.sentence import InputFile
from ...kb.corpus.words import fold_word
from ...kb.ecg.context.references import ADDRESSEE, SPEAKER, Context, Entity
from ...kb.ecg.definitions import Place
from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import decimal_number, read_table

_COLUMNS = (
    ("entity", "name", "referent", "id"),
    ("type", "category", "ontological category"),
    ("salience", "saliency", "weight"),
)


def read_context(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[Context, list[InputFile]]:
    """The context, and the files read. `speaker` and `addressee` stand among an entity's types."""
    sources = find_sources(path, reporter)
    entities: dict[str, Entity] = {}
    participants: dict[str, str] = {}
    for source in sources:
        for number, (name, listed, salience) in read_table(source, _COLUMNS, encoding, reporter):
            place = Place(source.name, number)
            types = [f"@{type}" for type in re.findall(r"[^\s@,;]+", listed)]
            for part in (part for part in (SPEAKER, ADDRESSEE) if part in types):
                if participants.setdefault(part, name) != name:
                    raise InputError(*place, f"{participants[part]} is already the {part[1:]}")
            own = tuple(type for type in types if type not in (SPEAKER, ADDRESSEE))
            if not own:
                raise InputError(*place, f"{name} needs a type from the grammar's ontology")
            if earlier := entities.get(fold_word(name)):
                raise InputError(*place, f"{name} is already on line {earlier.place.line}")
            entities[fold_word(name)] = Entity(name, own, _salience(salience, place), place)
    if not entities:
        raise InputError(path, None, "the table has no rows of an entity, its type and salience")
    context = Context(
        tuple(entities.values()), participants.get(SPEAKER), participants.get(ADDRESSEE)
    )
    return context, input_files(sources)


def _salience(cell: str, place: Place) -> float:
    salience = decimal_number(cell)
    if not 0 <= salience <= 1:
        raise InputError(*place, f"a salience is a number from 0 to 1, not {cell!r}")
    return salience
