"""A user's table that puts each word in a class, such as a semantic domain."""

from ...kb.corpus.sentence import InputFile
from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import read_table

_COLUMNS = (
    ("word", "form", "token", "term", "lemma", "word form"),
    (
        "class", "domain", "category", "cluster", "classes", "categories", "word class",
        "semantic class", "semantic domain", "label", "group", "tag",
    ),
)  # fmt: skip


def read_word_classes(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[dict[str, str], list[InputFile]]:
    """Each lower-cased word's class, and the files read. A word keeps its first class."""
    sources = find_sources(path, reporter)
    classes: dict[str, str] = {}
    conflicts: dict[str, str] = {}
    for source in sources:
        for number, (word, label) in read_table(source, _COLUMNS, encoding, reporter):
            if classes.setdefault(word.lower(), label) != label:
                conflicts.setdefault(word.lower(), f"{source.name}, line {number}")
    if not classes:
        raise InputError(path, None, "the table has no rows of a word and its class")
    if conflicts:
        word, place = next(iter(conflicts.items()))
        reporter.note(
            f"Words with several classes keep their first: {len(conflicts):,} in all, "
            f"such as {word!r} ({place})."
        )
    return classes, input_files(sources)
