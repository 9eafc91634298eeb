"""A user's table that puts each tag in a seed class for CCG induction."""

from ...kb.categorial.ccg.seeds import CLASSES, CONJUNCTION, NOUN, OTHER, PUNCTUATION, VERB
from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError, did_you_mean
from ...kb.reporting import Reporter
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import read_table

_COLUMNS = (
    ("tag", "pos", "pos tag", "xpos", "upos", "part of speech"),
    ("class", "seed class", "tag class", "seed", "classes", "category", "group", "type"),
)
_SPELLINGS = {
    NOUN: ("n", "nouns", "nominal"),
    VERB: ("s", "v", "verbs", "verbal"),
    CONJUNCTION: ("conjunction", "conjunctions"),
    PUNCTUATION: ("punct", "punc", "pct"),
    OTHER: ("others", "none"),
}
_CLASS_OF = {written: name for name in CLASSES for written in (name, *_SPELLINGS[name])}


def read_tag_classes(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[dict[str, str], list[InputFile]]:
    """Each tag's class, and the files read."""
    sources = find_sources(path, reporter)
    classes: dict[str, str] = {}
    for source in sources:
        for number, (tag, written) in read_table(source, _COLUMNS, encoding, reporter):
            name = _CLASS_OF.get(written.lower())
            if name is None:
                cause = f"{written[:40]!r} is not a class; the classes are {', '.join(CLASSES)}."
                raise InputError(source.name, number, cause + did_you_mean(written, CLASSES))
            if classes.setdefault(tag, name) != name:
                cause = f"{tag} is given as {classes[tag]} and as {name}; a tag has one class"
                raise InputError(source.name, number, cause)
    if not classes:
        raise InputError(path, None, "the table has no rows of a tag and its class")
    return classes, input_files(sources)
