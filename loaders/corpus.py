"""Reads a corpus in any format from a file, glob, folder or archive."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from ..kb.corpus.sentence import MOST_WORDS, UPOS_TAGS, InputFile, Rejected, Sentence
from ..kb.errors import InputError
from ..kb.options import Options, option
from ..kb.reporting import Advance, Reporter, SilentReporter
from .categorial import cll_examples
from .cdg import cdg_text
from .corpora import conllu, conllx, dependency, parquet, penn, raw_text, tagged
from .corpora.blocks import Reject, stop
from .corpora.conllu_repairs import in_standard_columns, mended
from .corpora.detection import PARQUET, SAMPLE_LINES, Detected, detect
from .files.paths import find_sources, list_names
from .files.source import Source, input_files
from .files.text import Line, read_lines

_READERS: dict[str, Callable[[Iterable[Line], str, Reject], Iterator[Sentence]]] = {
    "conllu": conllu.read,
    "conllx": conllx.read,
    "cdg": cdg_text.read,
    "dependency": dependency.read,
    "penn": penn.read,
    "tagged": tagged.read,
    "ex": cll_examples.read,
    "text": raw_text.read,
    "lines": raw_text.read_one_per_line,
}
_ONE_TAG_FORMATS = ("cdg", "dependency", "penn", "tagged")
_MAX_ENCODING_NOTES = 3


@dataclass(frozen=True)
class CorpusOptions(Options):
    """The options of LOAD for a corpus."""

    format: str = option("auto", "the files' format", choices=("auto", *_READERS, "parquet"))
    members: str | None = option(None, "a glob for the files to take from an archive or folder")
    encoding: str | None = option(None, "the files' encoding; by default it is detected")
    on_error: str = option("stop", "what to do at a malformed sentence", choices=("stop", "skip"))
    tagger: str | None = option(
        None, "a stored tagger, english, or none; by default untagged English is tagged"
    )


class CorpusReader:
    """Streams the sentences at a path. The attributes are complete once it has been iterated."""

    def __init__(self, path: str, options: CorpusOptions, reporter: Reporter) -> None:
        self._path = path
        self._options = options
        self._reporter = reporter
        self.inputs: list[InputFile] = []
        self.format: str = options.format
        """The format that was read; several are joined with `+`."""
        self.rejected: list[Rejected] = []
        """The sentences passed over under `on_error = skip`."""

    def __iter__(self) -> Iterator[Sentence]:
        sources = find_sources(self._path, self._reporter, self._options.members)
        formats = self._choose_formats(sources)
        unknown = "text" if self._options.format == "auto" else self._options.format
        self.format = "+".join(sorted(set(formats.values()))) or unknown
        self.inputs = input_files(formats or sources)
        self.rejected = []
        # A thousand files in one code page should not print a thousand notes.
        held = SilentReporter()
        with self._reporter.task("Reading", sum(source.size for source in formats)) as advance:
            for source, name in formats.items():
                yield from self._read(source, name, held, advance)
        for note in held.notes[:_MAX_ENCODING_NOTES]:
            self._reporter.note(note)
        if (more := len(held.notes) - _MAX_ENCODING_NOTES) > 0:
            self._reporter.note(f"The encoding was guessed, or a slip mended, {more:,} more times.")

    def _choose_formats(self, sources: list[Source]) -> dict[Source, str]:
        """The files to read, each with its format. Empty files drop out."""
        wanted = self._options.format
        found = {source: kind for source in sources if (kind := self._detect(source))}
        if self._options.members is None and found:
            found = self._keep_richest(found)
        return {s: kind.format if wanted == "auto" else wanted for s, kind in found.items()}

    def _keep_richest(self, found: dict[Source, Detected]) -> dict[Source, Detected]:
        """Treebanks ship one text in several formats, and it must be counted once."""
        wanted = {"lines": "text"}.get(self._options.format, self._options.format)
        kinds = [kind for kind in found.values() if wanted in ("auto", kind.format)]
        if not kinds:
            return found
        best = max(kinds, key=lambda kind: kind.richness)
        kept = {source: kind for source, kind in found.items() if kind.richness == best.richness}
        if left := [source for source in found if source not in kept]:
            self._reporter.note(
                f"{self._path} holds several formats, perhaps of the same text. Read only the "
                f"{'richest' if wanted == 'auto' else 'chosen one'}, {best.format} "
                f"({list_names(list(kept), 1)}), and left out {list_names(left, 1)}. "
                "Choose files with the option members; members = '*' takes them all."
            )
        return kept

    def _detect(self, source: Source) -> Detected | None:
        if parquet.is_parquet(source) or self._options.format == "parquet":
            return PARQUET
        lines = read_lines(source, self._options.encoding, SilentReporter())
        sample = islice((text for _, text in lines if text.strip()), SAMPLE_LINES)
        found = detect(source.suffix, list(sample))
        is_guess = self._options.format == "auto" and source.name == Path(self._path).name
        if is_guess and found and found.format == "text" and source.suffix in (".csv", ".tsv"):
            cause = "this table's header fits no known format; set the option format"
            raise InputError(source.name, 1, f"{cause} (format = text reads it as prose)")
        return found

    def _read(
        self, source: Source, name: str, notes: Reporter, advance: Advance
    ) -> Iterator[Sentence]:
        reject = self.rejected.append if self._options.on_error == "skip" else stop
        if name == "parquet":
            return _within_length(parquet.read(source, reject, advance), reject)
        lines = read_lines(source, self._options.encoding, notes, advance)
        if name == "conllu":
            lines = mended(in_standard_columns(lines, source.name, notes), source.name, notes)
        sentences = _within_length(_READERS[name](lines, source.name, reject), reject)
        if name == "conllx" and not self._has_universal_tags(source, name):
            return map(_drop_coarse_tags, sentences)
        if name in _ONE_TAG_FORMATS and self._has_universal_tags(source, name):
            return map(_move_tags_to_upos, sentences)
        return sentences

    def _has_universal_tags(self, source: Source, name: str) -> bool:
        """A pass of its own, which for any other tag set ends at the first sentence."""
        lines = read_lines(source, self._options.encoding, SilentReporter())
        allowed = UPOS_TAGS | {None}
        return all(
            allowed.issuperset((sentence.upos if name == "conllx" else sentence.xpos) or ())
            for sentence in _READERS[name](lines, source.name, lambda rejected: None)
        )


def _within_length(sentences: Iterable[Sentence], reject: Reject) -> Iterator[Sentence]:
    for sentence in sentences:
        if len(sentence.forms) <= MOST_WORDS:
            yield sentence
            continue
        cause = (
            f"the sentence has {len(sentence.forms):,} words, and the limit is {MOST_WORDS:,};"
            " are the breaks between sentences missing?"
        )
        reject(Rejected(sentence.source, sentence.line, cause, " ".join(sentence.forms)))


def _move_tags_to_upos(sentence: Sentence) -> Sentence:
    sentence.upos, sentence.xpos = sentence.xpos, None
    return sentence


def _drop_coarse_tags(sentence: Sentence) -> Sentence:
    sentence.upos, sentence.xpos = None, sentence.xpos or sentence.upos
    return sentence
