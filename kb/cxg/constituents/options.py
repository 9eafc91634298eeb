"""The options of INDUCE constituents."""

from dataclasses import dataclass, replace

from ...errors import QueryError
from ...options import Options, option

_WORDS_FOR_EACH_PAIR = 2_000
_SMALL_CORPUS_WORDS = 50_000
_METHODS_OF = {
    "tag_roles": ("roles",),
    "head_filling": ("paper",),
    "prune": ("paper", "treebank", "table"),
    "table": ("table",),
}


@dataclass(frozen=True)
class ConstituentOptions(Options):
    """Where catena-pairs come from, and how they are joined."""

    method: str | None = option(
        None,
        "where catena-pairs come from: tags' roles and the corpus's word order, the paper's"
        " classifiers, the corpus's dependency heads, or a table (roles, unless table is given)",
        choices=("roles", "paper", "treebank", "table"),
    )
    tags: str | None = option(
        None, "the tags to read (upos if the corpus has it, else xpos)", choices=("upos", "xpos")
    )
    tag_roles: str | None = option(
        None,
        "what tells nouns, determiners and so on apart (names if the tagset is known)",
        choices=("names", "distribution"),
        alias="roles",
    )
    table: str | None = option(
        None,
        "a file of catena-pairs, with the columns left, right, head",
        reader="cxg.catena_pairs:read_catena_pairs",
    )
    encoding: str | None = option(None, "the encoding of that file (detected)")
    min_pair_freq: int | None = option(
        None,
        "occurrences a catena-pair needs (1 for each 2,000 words); 1 turns the threshold off",
        minimum=1,
    )
    min_freq: int | None = option(
        None, "occurrences a rule needs (2, or 1 below 50,000 words)", minimum=1
    )
    max_words: int = option(
        8, "the most words in a phrase", minimum=2, maximum=16, alias="max_length"
    )
    head_filling: bool | None = option(
        None, "try the other end when the predicted head breaks a constraint (true)"
    )
    prune: str | None = option(
        None,
        "drop unobserved sequences after each join, or at the end (iter)",
        choices=("iter", "end"),
    )
    chunk: int = option(5_000, "sentences added to the pair matrix at a time", minimum=1)
    tolerance: float = option(
        0.00001,
        "stop reading once a chunk moves the matrix by less than this cosine distance",
        minimum=0,
        maximum=1,
        alias="stability",
    )

    def with_method(self) -> "ConstituentOptions":
        """These options with the method and its own defaults chosen."""
        method = self.method or ("table" if self.table else "roles")
        if method == "table" and not self.table:
            raise QueryError("method = table needs a file of pairs: add table = 'FILE'.")
        for name, methods in _METHODS_OF.items():
            if getattr(self, name) is not None and method not in methods:
                raise QueryError(
                    f"Option {name} applies to method = {' or '.join(methods)}, not to {method}."
                )
        return replace(
            self,
            method=method,
            prune=None if method == "roles" else self.prune or "iter",
            head_filling=self.head_filling is not False if method == "paper" else None,
        )

    def pair_threshold(self, words: int) -> int:
        """The frequency that a catena-pair needs, in a matrix read from so many words."""
        return self.min_pair_freq or max(1, words // _WORDS_FOR_EACH_PAIR)

    def rule_threshold(self, words: int) -> int:
        """The frequency that a rule needs, in a corpus of so many words."""
        return self.min_freq or (1 if words < _SMALL_CORPUS_WORDS else 2)
