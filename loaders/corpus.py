"""Reads a corpus in any format from a file, glob, folder or archive."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from ..kb.corpus.sentence import MOST_WORDS, InputFile, Rejected, Sentence
from ..kb.errors import InputError
from ..kb.options import Options, option
from ..kb.reporting import Advance, Reporter, SilentReporter
from ..kb.store.spelling import composed
from .corpora.blocks import stop
from .files.paths import find_sources, list_names
from .files.source import Source, input_files
from .formats import CorpusFile, CorpusFormat, Reject, Sample, detect, formats

_MAX_ENCODING_NOTES = 3


@dataclass(frozen=True)
class CorpusOptions(Options):
    """The options of LOAD for a corpus."""

    format: str = option("auto", "the files' format", choices=("auto", *formats(CorpusFormat)))
    members: str | None = option(None, "a glob for the files to take from an archive or folder")
    encoding: str | None = option(None, "the files' encoding; by default it is detected")
    on_error: str = option("stop", "what to do at a malformed sentence", choices=("stop", "skip"))
    tagger: str | None = option(
        None, "a stored tagger, english, or none; by default untagged English is tagged"
    )


class _Detected(NamedTuple):
    format: str
    richness: int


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
        chosen = self._choose_formats(sources)
        unknown = "text" if self._options.format == "auto" else self._options.format
        self.format = "+".join(sorted(set(chosen.values()))) or unknown
        self.inputs = input_files(chosen or sources)
        self.rejected = []
        # A thousand files in one code page should not print a thousand notes.
        held = SilentReporter()
        with self._reporter.task("Reading", sum(source.size for source in chosen)) as advance:
            for source, name in chosen.items():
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

    def _keep_richest(self, found: dict[Source, _Detected]) -> dict[Source, _Detected]:
        """Treebanks ship one text in several formats, and it must be counted once."""
        named = formats(CorpusFormat).get(self._options.format)
        wanted = (named.looks_like or named.name) if named else "auto"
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

    def _detect(self, source: Source) -> _Detected | None:
        sample = Sample([source], self._options.encoding)
        if not sample.lines and not sample.fault:
            return None
        named = formats(CorpusFormat).get(self._options.format)
        found = detect(sample, CorpusFormat) or named
        if found is None:
            raise sample.fault or InputError(source.name, None, "it fits no known format")
        is_guess = not named and source.name == composed(Path(self._path).name)
        if is_guess and found.name == "text" and source.suffix in (".csv", ".tsv"):
            cause = "this table's header fits no known format; set the option format"
            raise InputError(source.name, 1, f"{cause} (format = text reads it as prose)")
        return _Detected(found.name, found.richness_of(sample))

    def _read(
        self, source: Source, name: str, notes: Reporter, advance: Advance
    ) -> Iterator[Sentence]:
        reject = self.rejected.append if self._options.on_error == "skip" else stop
        file = CorpusFile(source, self._options.encoding, notes, reject, advance)
        return _within_length(formats(CorpusFormat)[name].read(file), reject)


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
