"""Construction grammars, as the executor sees them."""

from dataclasses import dataclass

from ..catalog import Stored
from ..corpus.stored import Corpus
from ..formalism import Formalism, Induction, Metrics
from ..options import Options, option
from ..session import Session
from .options import CxgOptions


@dataclass(frozen=True)
class EvaluateOptions(Options):
    """The options of EVALUATE for a construction grammar."""

    penalty: int | None = option(
        None, "the power of size in the score (the grammar's own)", minimum=1, maximum=2
    )


class ConstructionGrammar(Formalism):
    """Frequent, strongly associated sequences of words, tags and semantic domains."""

    name = "cxg"
    summary = "a construction grammar"
    induce_options = CxgOptions
    evaluate_options = EvaluateOptions

    def induce(self, job: Induction, options: CxgOptions) -> None:
        from .induction import induce_cxg

        induce_cxg(job, options)

    def evaluate(
        self, session: Session, stored: Stored, corpus: Corpus, options: EvaluateOptions
    ) -> Metrics:
        from .evaluation import evaluate_cxg

        return evaluate_cxg(session, stored, corpus, options.penalty)
