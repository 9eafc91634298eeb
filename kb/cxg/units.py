"""Units: the words, tags and domains that a corpus's tokens offer to slots.

Counting, matching and concordances all read a corpus through one `UnitScheme`, which is what
makes them agree.
"""

from dataclasses import dataclass

from ..catalog import Stored, options_of, used_by
from ..corpus.stored import Corpus, choose_tags
from ..session import Session
from ..sql import SqlFile

SQL = SqlFile(__file__)
CLASS_PREFIX = "C"


@dataclass(frozen=True)
class UnitScheme:
    """How tokens become units."""

    tags: str | None = None
    """upos, xpos or classes; None where there are no syn slots."""
    keep_punctuation: bool = False
    domains_id: int | None = None
    classes_id: int | None = None

    @classmethod
    def of_grammar(cls, session: Session, grammar: Stored) -> "UnitScheme":
        """The scheme that a grammar was made with."""
        options = options_of(session, grammar.id)
        used = {role: stored.id for role, stored in used_by(session, grammar.id).items()}
        keep = options.get("punctuation") == "keep"
        return cls(options.get("tags"), keep, used.get("domains"), used.get("classes"))

    @property
    def tag_column(self) -> str | None:
        """The column of tags that a corpus must have, if any."""
        return None if self.tags == "classes" else self.tags

    def check_readable(self, session: Session, corpus: Corpus) -> None:
        """Refuse a corpus that lacks the tags that this scheme reads."""
        if self.tag_column:
            choose_tags(session, corpus, self.tag_column)

    def stream(self, corpus: Corpus) -> str:
        """A query for the tokens that count. Their `place` runs unbroken within a sentence."""
        place = "token_no" if self.keep_punctuation else "word_no"
        return SQL("stream", place=place, tokens=corpus.tokens)

    def type_units(self, corpus: Corpus) -> str:
        """A query for the `lex`, `syn` and `sem` unit of each token type."""
        columns = {"upos": "t.upos", "xpos": "t.xpos", "classes": f"'{CLASS_PREFIX}' || c.domain"}
        return SQL(
            "type_units",
            types=corpus.types,
            tag=columns.get(self.tags or "", "CAST(NULL AS VARCHAR)"),
            domains=self.domains_id or 0,
            classes=self.classes_id or 0,
        )


def prepare_units(
    session: Session, corpus: Corpus, scheme: UnitScheme, kinds: tuple[str, ...]
) -> int:
    """Make the temporary tables `stream` and `offers`, and return N, the tokens that count."""
    session.step("stream", scheme.stream(corpus))
    listed = ", ".join(f"'{kind}'" for kind in kinds) or "NULL"
    session.step("offers", SQL("offers", type_units=scheme.type_units(corpus), kinds=listed))
    return int(session.value("SELECT count(*) FROM stream"))


def prepare_edges(session: Session) -> None:
    """Make `edges`: where each unit listed in the temporary table `units` starts and stops."""
    session.step("edges", SQL("edges"))
