"""A user's table of catena-pairs: two tags, and which of them is the head."""

from ...kb.corpus.sentence import InputFile
from ...kb.cxg.constituents.matrix import LEFT, RIGHT, Catenae
from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import read_table

_COLUMNS = (
    ("left", "left tag", "first", "first tag", "p1", "tag1", "tag 1"),
    ("right", "right tag", "second", "second tag", "p2", "tag2", "tag 2"),
    ("head", "head direction", "direction", "head tag"),
)
_ENDS = {"left": LEFT, "l": LEFT, "right": RIGHT, "r": RIGHT}


def read_catena_pairs(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[Catenae, list[InputFile]]:
    """Each pair's head end, and the files read. A head is left, right or one of the two tags."""
    sources = find_sources(path, reporter)
    catenae: Catenae = {}
    for source in sources:
        for number, (left, right, head) in read_table(source, _COLUMNS, encoding, reporter):
            end = {left: LEFT, right: RIGHT}.get(head) or _ENDS.get(head.lower())
            if end is None:
                cause = f"the head must be left, right, {left!r} or {right!r}, not {head!r}"
                raise InputError(source.name, number, cause)
            if catenae.setdefault((left, right), end) != end:
                cause = f"the pair {left} {right} was listed before with the other head"
                raise InputError(source.name, number, cause)
    if not catenae:
        raise InputError(path, None, "the table has no rows of two tags and their head")
    return catenae, input_files(sources)
