"""The options that each statement takes, for help and completion."""

from ..kb.options import Options
from ..kb.registry import FORMALISMS
from ..loaders.corpus import CorpusOptions


def option_sets(verb: str) -> dict[str, type[Options]]:
    """A statement's options, by what it is applied to."""
    by_verb: dict[str, dict[str, type[Options]]] = {
        "load": {"corpora": CorpusOptions},
        "induce": {name: formalism.induce_options for name, formalism in FORMALISMS.items()},
        "evaluate": {name: formalism.evaluate_options for name, formalism in FORMALISMS.items()},
    }
    return by_verb.get(verb.lower(), {})
