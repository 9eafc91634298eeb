"""A dependency corpus as CDG annotations: a role value for each role of each word."""

from itertools import groupby

from ..corpus.stored import Corpus, choose_tags
from ..corpus.words import fold_word
from ..errors import QueryError
from ..formalism import Metrics
from ..store.session import Session
from ..store.sql import SqlFile
from .native import (
    CALL_MARK,
    DEFINITION,
    WORD_MARK,
    Definitions,
    Phrase,
    RoleValue,
    Word,
    definitions_in,
)
from .options import CdgOptions

_SQL = SqlFile(__file__)

LONGEST_ANNOTATION = 1000
"""In words. A sentence's pairs of role values grow with the square of its length."""

# Role, label, the categories that have the role (UPOS or Penn), and the relations that can fill
# it, best first. Roles go by category, as in the table T, so a parser knows them from the tag.
NEED_ROLES = (
    ("N1", "subject", "VERB|VB[DGNPZ]?|ADJ|JJ[RS]?", ["nsubj", "csubj"]),
    ("N2", "object", "VERB|VB[DGNPZ]?", ["obj", "dobj"]),
    ("N3", "complement", "VERB|VB[DGNPZ]?|ADJ|JJ[RS]?", ["iobj", "ccomp", "xcomp"]),
)


def prepare_role_values(
    session: Session, corpus: Corpus, options: CdgOptions, keep_calls: bool = False
) -> None:
    """Make `role_values(sentence_id, position, form, category, features, role, label, modifiee)`.

    The rows of role G also have `entry`, the word as the lexicon holds it.
    Sentences that lack a head for any word are left out. So are those that call a subgrammar,
    unless `keep_calls` lets each call pass as a word.
    """
    _make_role_values(session, corpus, options)
    if not keep_calls and (calling := _drop_calling_sentences(session)):
        if not session.value("SELECT count(*) FROM role_values"):
            raise QueryError(
                f"Every sentence of {corpus.name} calls a subgrammar. Use a corpus of plain ones."
            )
        session.reporter.note(f"Sentences left out, as they call a subgrammar: {calling:,}.")


def drop_long_sentences(session: Session, corpus: Corpus) -> None:
    """Take out of `role_values` the sentences that are too long to pair up."""
    long = f"SELECT DISTINCT sentence_id FROM role_values WHERE position > {LONGEST_ANNOTATION}"
    count = int(session.value(f"SELECT count(*) FROM ({long})"))
    if count:
        session.execute(f"DELETE FROM role_values WHERE sentence_id IN ({long})")
        if not session.value("SELECT count(*) FROM role_values"):
            raise QueryError(f"Every tree of {corpus.name} has over {LONGEST_ANNOTATION:,} words.")
        session.reporter.note(
            f"Sentences left out, as they have over {LONGEST_ANNOTATION:,} words: {count:,}."
        )


def annotation_counts(session: Session) -> Metrics:
    """The sentences and tokens in `role_values`."""
    counts = session.rows(
        "SELECT count(DISTINCT sentence_id), count(*) FROM role_values WHERE role = 'G'"
    )
    return dict(zip(("sentences", "tokens"), counts[0], strict=True))


def annotated_sentences(
    session: Session, corpus: Corpus, lemmas: bool = False
) -> dict[int, Phrase]:
    """The sentences in `role_values` by number, with their calls."""
    rows = session.rows(_SQL("annotated_words", tokens=corpus.tokens), CALL_MARK)
    sentences: dict[int, list[Word]] = {}
    for fields, roles in groupby(rows, lambda row: row[:6]):
        sentence_id, _, form, category, features, lemma = fields
        values = tuple(RoleValue(*row[6:]) for row in roles)
        word = Word(form, category, features, values, lemma if lemmas else None)
        sentences.setdefault(sentence_id, []).append(word)
    return {sentence_id: tuple(words) for sentence_id, words in sentences.items()}


def replace_sentences(session: Session, sentences: dict[int, Phrase]) -> None:
    """Put other annotations, which have no calls, in these sentences' place in `role_values`."""
    rows = [
        (
            sentence_id,
            position,
            word.form,
            fold_word(word.form),
            word.category,
            word.features,
            *value,
        )
        for sentence_id, words in sentences.items()
        for position, word in enumerate(words, 1)
        for value in word.values
    ]
    if rows:
        names = (
            "sentence_id",
            "position",
            "form",
            "entry",
            "category",
            "features",
            *RoleValue._fields,
        )
        columns = map(list, zip(*rows, strict=True))
        session.keep("replacements", dict(zip(names, columns, strict=True)))
        session.execute(
            "DELETE FROM role_values WHERE sentence_id IN (SELECT sentence_id FROM replacements)"
        )
        session.execute("INSERT INTO role_values BY NAME FROM replacements")


def subgrammars_of(
    session: Session, corpus: Corpus, options: CdgOptions, lemmas: bool = False
) -> Definitions:
    """The subgrammars written in a corpus, with the roles and features that the options keep."""
    comments = session.rows(
        "SELECT DISTINCT unnest(string_split(comments, chr(10)))"
        f" FROM {corpus.sentences} WHERE contains(comments, ?)",
        DEFINITION,
    )
    ignored = set(options.ignored_features)

    def relaxed(word: Word) -> Word:
        listed = sorted(word.features.split("|"), key=lambda feature: (feature.lower(), feature))
        kept = [f for f in listed if not ignored & {"all", f.partition("=")[0].lower()}]
        values = tuple(v for v in word.values if v.role == "G" or options.roles == "all")
        return Word(
            word.form, word.category, "|".join(kept), values, word.lemma if lemmas else None
        )

    return {
        name: [tuple(map(relaxed, phrase)) for phrase in phrases]
        for name, phrases in definitions_in(line for (line,) in comments).items()
    }


def _drop_calling_sentences(session: Session) -> int:
    calling = "SELECT DISTINCT sentence_id FROM native_tokens WHERE misc = ?"
    session.execute(f"DELETE FROM role_values WHERE sentence_id IN ({calling})", CALL_MARK)
    return int(session.value(f"SELECT count(*) FROM ({calling})", CALL_MARK))


def _make_role_values(session: Session, corpus: Corpus, options: CdgOptions) -> None:
    tags = choose_tags(session, corpus, options.tags)
    session.step("feature_sets", _SQL("features", tokens=corpus.tokens), options.ignored_features)
    session.step(
        "role_values", _SQL("governors", tokens=corpus.tokens, types=corpus.types, tags=tags)
    )
    if not session.value("SELECT count(*) FROM role_values"):
        raise QueryError(
            f"{corpus.name} has no dependency trees. Load a dependency treebank, such as CoNLL-U."
        )
    session.step(
        "native_tokens",
        f"SELECT sentence_id, position, misc FROM {corpus.tokens} WHERE misc = ? OR misc ^@ ?",
        CALL_MARK,
        WORD_MARK,
    )
    if options.roles == "all":
        _derive_need_roles(session)
        # A native annotation says itself which need roles its words have.
        session.execute(
            "DELETE FROM role_values"
            " WHERE role <> 'G' AND sentence_id IN (SELECT sentence_id FROM native_tokens)"
        )
        session.execute(f"INSERT INTO role_values BY NAME {_SQL('written_needs')}")


def _derive_need_roles(session: Session) -> None:
    columns = map(list, zip(*NEED_ROLES, strict=True))
    session.keep("needs", dict(zip(("role", "label", "tags", "fillers"), columns, strict=True)))
    session.execute(f"INSERT INTO role_values BY NAME {_SQL('needs')}")
