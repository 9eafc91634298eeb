"""The options of INDUCE cxg."""

import re
from dataclasses import dataclass

from ..errors import QueryError, did_you_mean
from ..options import Options, option

WORD_KINDS = ("lex", "syn", "sem")


@dataclass(frozen=True)
class CxgOptions(Options):
    """What is counted, and how constructions are chosen from it."""

    slots: str = option("lex,syn,sem", "the kinds of slot to use")
    min_freq: int | None = option(
        None,
        "occurrences a candidate needs (10 for each 5,000 sentences, and at least 5)",
        minimum=1,
    )
    max_slots: int = option(5, "the most slots in a construction", minimum=2, maximum=12)
    tags: str | None = option(
        None,
        "what fills syn slots (upos if the corpus has it, else xpos, else induced word classes)",
        choices=("upos", "xpos", "classes"),
    )
    punctuation: str = option(
        "remove", "whether punctuation marks count as words", choices=("remove", "keep")
    )
    domains: str | None = option(None, "a stored dictionary for sem slots (one is induced)")
    classes: str | None = option(None, "a stored dictionary for tags = classes (one is induced)")
    constituents: str = option(
        "false", "let phrases fill slots: a stored constituents grammar, or true to induce one"
    )
    seed: int = option(1, "seed of the dictionaries that are induced on the way", minimum=0)
    objective: str = option(
        "coverage",
        "select by the paper's coverage score, or by description length",
        choices=("coverage", "mdl"),
    )
    method: str = option(
        "search",
        "search all 3^13 threshold settings, or apply the paper's fixed rules",
        choices=("search", "rules"),
    )
    thresholds: str = option(
        "high",
        "high tries 1 and 2 standard deviations above the mean; low tries 0 and 1",
        choices=("high", "low"),
    )
    penalty: int = option(1, "the power of size in the score", minimum=1, maximum=2)
    prune: str = option(
        "none",
        "horizontal drops a construction that lies inside a longer one",
        choices=("none", "horizontal"),
    )
    checkpoints: bool | None = option(
        None, "keep finished stages, so that an interrupted run resumes (from 2 million words)"
    )
    engine: str | None = option(
        None, "what counts and measures the candidates (duckdb)", choices=("duckdb", "spark")
    )
    master: str | None = option(None, "the Spark master (local[*])")
    staging: str | None = option(
        None, "a folder that Spark's nodes all read and write (a temporary one, if it is local)"
    )
    sample: int | None = option(
        None, "tokens to store of a Parquet file that is read where it lies (1,000,000)", minimum=1
    )

    @property
    def uses_constituents(self) -> bool:
        """Whether phrases fill slots."""
        return self.constituents.lower() not in ("false", "none")

    @property
    def stored_constituents(self) -> str | None:
        """The name of the constituents grammar, if one is named."""
        named = self.uses_constituents and self.constituents.lower() != "true"
        return self.constituents if named else None

    @property
    def kinds(self) -> tuple[str, ...]:
        """The slot kinds that `slots` lists, in their usual order."""
        listed = re.findall(r"[^\s,]+", self.slots.lower())
        for kind in listed or [self.slots]:
            if kind not in WORD_KINDS:
                raise QueryError(
                    f"Option slots takes some of lex, syn and sem, as in 'lex,syn', not {kind!r}."
                    + did_you_mean(kind, WORD_KINDS)
                )
        return tuple(kind for kind in WORD_KINDS if kind in listed)


def default_min_freq(sentences: int) -> int:
    """The paper's rate of 10 in 5,000 sentences, and at least 5."""
    return max(5, round(sentences * 10 / 5000))
