"""A user's table of frame annotations: the core arguments of each utterance."""

import re

from ...kb.corpus.sentence import InputFile
from ...kb.ecg.definitions import Place
from ...kb.ecg.learning.annotations import Annotation
from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import read_table

_COLUMNS = (
    ("sentence_id", "sentence id", "sent id", "sentence", "utterance id", "utterance", "id"),
    ("frame", "schema"),
    ("role", "frame element"),
    ("filler", "argument", "value"),
)
# Spreadsheets and data frames may write a whole number as 3.0.
_NUMBER = re.compile(r"0*([1-9][0-9]{0,11})(?:[.,]0+)?")


def read_frame_annotations(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[list[Annotation], list[InputFile]]:
    """The annotations in the order of their rows, and the files read."""
    sources = find_sources(path, reporter)
    annotations = []
    for source in sources:
        for line, (sentence, frame, role, filler) in read_table(
            source, _COLUMNS, encoding, reporter
        ):
            if not (number := _NUMBER.fullmatch(sentence)):
                cause = f"sentence_id must be a sentence's number, from 1, not {sentence!r}"
                raise InputError(source.name, line, cause)
            place = Place(source.name, line)
            annotations.append(Annotation(int(number[1]), frame, role, filler, place))
    if not annotations:
        raise InputError(path, None, "the table has no rows of sentence_id, frame, role and filler")
    return annotations, input_files(sources)
