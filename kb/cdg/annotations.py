"""A dependency corpus as CDG annotations: a role value for each role of each word."""

from ..corpus.stored import Corpus, choose_tags
from ..errors import QueryError
from ..session import Session
from ..sql import SqlFile
from .options import CdgOptions

_SQL = SqlFile(__file__)

# Role, label, the categories that have the role (UPOS or Penn), and the relations that can fill
# it, best first. Roles go by category, as in the table T, so a parser knows them from the tag.
NEED_ROLES = (
    ("N1", "subject", "VERB|VB[DGNPZ]?|ADJ|JJ[RS]?", ["nsubj", "csubj"]),
    ("N2", "object", "VERB|VB[DGNPZ]?", ["obj", "dobj"]),
    ("N3", "complement", "VERB|VB[DGNPZ]?|ADJ|JJ[RS]?", ["iobj", "ccomp", "xcomp"]),
)


def prepare_role_values(session: Session, corpus: Corpus, options: CdgOptions) -> None:
    """Make `role_values(sentence_id, position, form, category, features, role, label, modifiee)`.

    Sentences that lack a head for any word are left out.
    """
    tags = choose_tags(session, corpus, options.tags)
    session.step("feature_sets", _SQL("features", tokens=corpus.tokens), options.ignored_features)
    session.step(
        "role_values", _SQL("governors", tokens=corpus.tokens, types=corpus.types, tags=tags)
    )
    if not session.value("SELECT count(*) FROM role_values"):
        raise QueryError(
            f"{corpus.name} has no dependency trees. Load a dependency treebank, such as CoNLL-U."
        )
    if options.roles == "all":
        _derive_need_roles(session)


def _derive_need_roles(session: Session) -> None:
    columns = map(list, zip(*NEED_ROLES, strict=True))
    session.keep("needs", dict(zip(("role", "label", "tags", "fillers"), columns, strict=True)))
    session.execute(f"INSERT INTO role_values BY NAME {_SQL('needs')}")
