"""The options of PARSE, INDUCE and EVALUATE with an embodied construction grammar."""

from dataclasses import dataclass

from ..options import option
from .analyzer.options import SearchOptions


@dataclass(frozen=True)
class ParseOptions(SearchOptions):
    """How to search, and how to show what is found."""

    output: str = option(
        "tree",
        "how a terminal shows a typed sentence; full includes the roles that nothing fills",
        choices=("tree", "full", "rows"),
    )
    trace: bool = option(False, "give the live interpretations after each word, with their entropy")
    context: str | None = option(
        None,
        "a table of entities, types and saliences, to resolve references and omissions with",
        reader="ecg.context:read_context",
    )
    encoding: str | None = option(None, "the context table's encoding")


@dataclass(frozen=True)
class EvaluateOptions(SearchOptions):
    """How to search, and what to score the analyses against."""

    annotations: str | None = option(
        None,
        "a table of sentence_id, frame, role and filler",
        reader="ecg.frame_annotations:read_frame_annotations",
    )
    encoding: str | None = option(None, "the encoding of the annotations, if it is not detected")


@dataclass(frozen=True)
class LearningOptions(EvaluateOptions):
    """What to start from, what to validate on, and what to estimate."""

    search: str = option(
        "agenda",
        "always extend the best state, or move all states along word by word",
        choices=("beam", "agenda"),
    )
    best: int = option(10, "the analyses of an utterance to re-rank", minimum=1, maximum=1000)
    grammar: str | None = option(None, "the stored ECG whose parameters are to be learned")
    validation: float = option(
        0.2, "the share of the utterances that decides when to stop", minimum=0, maximum=0.9
    )
    validation_corpus: str | None = option(None, "a corpus to validate on, instead of a share")
    validation_annotations: str | None = option(
        None,
        "the annotations of validation_corpus",
        reader="ecg.frame_annotations:read_frame_annotations",
    )
    semantics: str = option(
        "backoff",
        "how semantic parameters draw on the ontology; off keeps those that the grammar has",
        choices=("backoff", "witten_bell", "off"),
    )
    iterations: int = option(10, "the most times to re-estimate", minimum=1)
    seed: int = option(1, "chooses the validation share", minimum=0)
