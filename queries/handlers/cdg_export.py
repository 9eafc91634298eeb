"""EXPORT of a dependency corpus as native CDG annotations."""

from collections.abc import Iterable
from dataclasses import dataclass

from ...kb.cdg.annotations import annotated_sentences, prepare_role_values, subgrammars_of
from ...kb.cdg.options import CdgOptions
from ...kb.corpus.stored import Corpus
from ...kb.errors import QueryError
from ...kb.options import Options, option
from ...kb.store.catalog import Stored
from ...kb.store.session import Session
from ...loaders.cdg import cdg_text


@dataclass(frozen=True)
class CdgTextOptions(Options):
    """The options of EXPORT for a corpus as CDG annotations."""

    roles: str = option("all", "write the need roles too, or not", choices=("all", "governor"))
    tags: str | None = option(None, "the tags to write as categories", choices=("upos", "xpos"))


def cdg_annotations(session: Session, stored: Stored, options: CdgTextOptions) -> Iterable[str]:
    """The pieces of the file. A treebank's need roles are derived as INDUCE derives them."""
    corpus, reading = Corpus.of(stored), CdgOptions(roles=options.roles, tags=options.tags)
    prepare_role_values(session, corpus, reading, keep_calls=True)
    sentences = annotated_sentences(session, corpus, lemmas=True)
    comments: dict[int, str] = dict(
        session.rows(f"SELECT sentence_id, comments FROM {corpus.sentences}")
    )
    if headless := comments.keys() - sentences.keys():
        raise QueryError(
            f"Sentence {min(headless)} of {stored.name} has a word with no head, which this"
            " format cannot hold. Leave such sentences out with CREATE CORPUS."
        )
    return cdg_text.write(
        subgrammars_of(session, corpus, reading, lemmas=True),
        (
            (comments[number].split("\n") if comments[number] else [], words)
            for number, words in sentences.items()
        ),
    )
