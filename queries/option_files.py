"""The files that options name. Formalisms read no files, so they are handed the content."""

from collections.abc import Callable, Container
from dataclasses import replace
from typing import Any, TypeVar

from ..kb.corpus.sentence import InputFile
from ..kb.options import Options
from ..kb.reporting import Reporter
from ..loaders.catena_pairs import read_catena_pairs
from ..loaders.cll_lexicon import read_inventory, read_lexicon
from ..loaders.ecg.context import read_context
from ..loaders.frame_annotations import read_frame_annotations
from ..loaders.tag_classes import read_tag_classes
from ..loaders.vectors import read_vectors
from ..loaders.word_classes import read_word_classes
from .subgrammars import read_conditions

Own = TypeVar("Own", bound=Options)
Reader = Callable[[str, str | None, Reporter], tuple[Any, list[InputFile]]]

_READERS: dict[str, Reader] = {
    "catena_pairs": read_catena_pairs,
    "cll_inventory": read_inventory,
    "cll_lexicon": read_lexicon,
    "ecg_context": read_context,
    "frame_annotations": read_frame_annotations,
    "subgrammars": read_conditions,
    "tag_classes": read_tag_classes,
    "word_classes": read_word_classes,
}


def with_files(options: Own, reporter: Reporter, inputs: list[InputFile] | None = None) -> Own:
    """The options with their `files` read. What was read is added to `inputs`, for provenance."""
    encoding = getattr(options, "encoding", None)
    recorded = [] if inputs is None else inputs
    files: dict[str, Any] = {}
    for name, spec in options.specs().items():
        if spec.reader and (path := getattr(options, name)):
            if spec.reader == "vectors":
                files[name] = _vectors(path, encoding, reporter, recorded)
            else:
                files[name], read = _READERS[spec.reader](path, encoding, reporter)
                recorded += read
    return replace(options, files=files)


def _vectors(path: str, encoding: str | None, reporter: Reporter, inputs: list[InputFile]) -> Any:
    """Published vector files are huge, so this one is read once the wanted words are known."""

    def vectors_of(wanted: Container[str]) -> Any:
        words, vectors, read = read_vectors(path, encoding, reporter, wanted)
        inputs.extend(read)
        return words, vectors

    return vectors_of
