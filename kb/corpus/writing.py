"""Stream sentences into the database, a batch at a time."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
import pyarrow as pa

from ..patterns.model import fold_word
from ..store.session import Session
from .sentence import Sentence
from .stored import STORED, Corpus
from .tags import is_punctuation

_BATCH_TOKENS = 250_000
_NEWDOC = re.compile(r"#\s*newdoc(?:\s+id\s*=\s*(.*))?$")
_ANNOTATIONS = {
    "lemma": "lemmas", "upos": "upos", "xpos": "xpos", "feats": "feats", "head": "heads",
    "deprel": "deprels", "deps": "deps", "misc": "misc",
}  # fmt: skip


class _TypeIds(dict[tuple[str, str | None, str | None], int]):
    """Numbers each (form, upos, xpos) on first sight."""

    def __init__(self) -> None:
        super().__init__()
        self.punctuation = bytearray()

    def __missing__(self, key: tuple[str, str | None, str | None]) -> int:
        self[key] = len(self)
        self.punctuation.append(is_punctuation(*key))
        return self[key]


class CorpusWriter:
    """Writes one corpus, and counts what it wrote."""

    def __init__(self, session: Session, object_id: int, prefix: str = STORED) -> None:
        self._session = session
        self._id = object_id
        self._prefix = prefix
        self._types = _TypeIds()
        self._frequencies = np.zeros(0, np.int64)
        self._source = self._document = ""
        self.sentences = self.tokens = self.words = 0

    def write(self, sentences: Iterable[Sentence]) -> None:
        """Store all the sentences."""
        for batch in _batches(sentences):
            self._write_batch(batch)
        rows = [
            (type_id, fold_word(form), upos, xpos, bool(self._types.punctuation[type_id]), count)
            for ((form, upos, xpos), type_id), count in zip(
                self._types.items(), self._frequencies.tolist(), strict=True
            )
        ]
        names = "type_id word upos xpos is_punctuation frequency"
        self._session.insert_rows(f"{self._prefix}token_types", self._id, names, rows)

    def _write_batch(self, batch: list[Sentence]) -> None:
        forms = list(chain.from_iterable(sentence.forms for sentence in batch))
        annotations = {column: _joined(batch, field) for column, field in _ANNOTATIONS.items()}
        untagged = [None] * len(forms)
        keys = zip(
            forms, annotations["upos"] or untagged, annotations["xpos"] or untagged, strict=True
        )
        type_ids = np.fromiter(map(self._types.__getitem__, keys), np.int32, len(forms))
        counts = np.bincount(type_ids, minlength=len(self._types))
        counts[: len(self._frequencies)] += self._frequencies
        self._frequencies = counts
        punctuation = np.array(self._types.punctuation, np.bool_)[type_ids]

        lengths = np.array([len(sentence.forms) for sentence in batch])
        offsets = np.concatenate([[0], np.cumsum(lengths)]).astype(np.int32)
        sentence_ids = np.arange(len(batch)) + self.sentences + 1
        sentence_of_token = np.repeat(sentence_ids, lengths)
        in_batch = np.arange(len(forms))
        form_array = pa.array(forms, pa.string())
        tokens = {
            "sentence_id": sentence_of_token,
            "position": in_batch - np.repeat(offsets[:-1], lengths) + 1,
            "token_no": self.tokens + in_batch + sentence_of_token,
            "word_no": pa.array(
                self.words + np.cumsum(~punctuation) - 1 + sentence_of_token, mask=punctuation
            ),
            "type_id": type_ids,
            "form": form_array,
        } | {column: values for column, values in annotations.items() if values is not None}
        self._session.insert(f"{self._prefix}tokens", self._id, tokens)
        self._write_sentences(batch, pa.ListArray.from_arrays(offsets, form_array))
        self.sentences += len(batch)
        self.tokens += len(forms)
        self.words += len(forms) - int(punctuation.sum())

    def _write_sentences(self, batch: list[Sentence], forms: pa.Array) -> None:
        numbered = list(enumerate(batch, self.sentences + 1))
        columns = {
            "sentence_id": [number for number, _ in numbered],
            "source": [sentence.source for sentence in batch],
            "document": [self._document_of(sentence, number) for number, sentence in numbered],
            "text": [sentence.text or " ".join(sentence.forms) for sentence in batch],
            "length": [len(sentence.forms) for sentence in batch],
            "forms": forms,
            "comments": ["\n".join(sentence.comments) or None for sentence in batch],
            "tree": [sentence.tree for sentence in batch],
        }
        self._session.insert(f"{self._prefix}sentences", self._id, columns)
        extra_lines = [
            (number, position, words_before, line)
            for number, sentence in numbered
            for position, (words_before, line) in enumerate(sentence.extra_lines, 1)
        ]
        names = "sentence_id position words_before line"
        self._session.insert_rows(f"{self._prefix}extra_lines", self._id, names, extra_lines)

    def _document_of(self, sentence: Sentence, number: int) -> str:
        if sentence.source != self._source:
            self._source = self._document = sentence.source
        for comment in sentence.comments:
            if "newdoc" in comment and (found := _NEWDOC.match(comment)):
                self._document = (found[1] or "").strip() or f"{sentence.source}#{number}"
        return sentence.document or self._document


def temporary_corpus(session: Session, name: str, sentences: Iterable[Sentence]) -> Corpus:
    """A corpus that lasts for this statement, so that typed text is read as stored text is."""
    corpus = Corpus(0, name, prefix="typed_")
    for table in ("sentences", "tokens", "token_types", "extra_lines"):
        session.step(corpus.prefix + table, f"SELECT * FROM {STORED}{table} LIMIT 0")
    CorpusWriter(session, corpus.id, corpus.prefix).write(sentences)
    return corpus


def _batches(sentences: Iterable[Sentence]) -> Iterator[list[Sentence]]:
    batch: list[Sentence] = []
    tokens = 0
    for sentence in sentences:
        batch.append(sentence)
        tokens += len(sentence.forms)
        if tokens >= _BATCH_TOKENS:
            yield batch
            batch, tokens = [], 0
    if batch:
        yield batch


def _joined(batch: list[Sentence], field: str) -> list[str | None] | None:
    """One annotation for all the batch's tokens, or None if no sentence has it."""
    columns = [getattr(sentence, field) for sentence in batch]
    if not any(columns):
        return None
    padded = (
        column or [None] * len(sentence.forms)
        for column, sentence in zip(columns, batch, strict=True)
    )
    return list(chain.from_iterable(padded))
