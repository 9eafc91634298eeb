"""The formalisms by name. Adding one means a folder, a migration and an entry here."""

from .catalog import Stored
from .categorial.ccg.formalism import CombinatoryCategorialGrammar
from .categorial.cll.formalism import CategorialLexicon
from .cdg.formalism import ConstraintDependencyGrammar
from .cxg.constituents.formalism import Constituents
from .cxg.formalism import ConstructionGrammar
from .domains.formalism import Domains
from .ecg.formalism import EmbodiedConstructionGrammar
from .errors import QueryError, did_you_mean
from .formalism import Formalism
from .tagging.formalism import Tagger

FORMALISMS: dict[str, Formalism] = {
    formalism.name: formalism
    for formalism in (
        ConstructionGrammar(),
        Constituents(),
        ConstraintDependencyGrammar(),
        CombinatoryCategorialGrammar(),
        CategorialLexicon(),
        EmbodiedConstructionGrammar(),
        Domains(),
        Tagger(),
    )
}


def formalism_named(name: str) -> Formalism:
    """The formalism that `INDUCE name` means."""
    if name.lower() not in FORMALISMS:
        raise QueryError(
            f"There is no kind {name}.{did_you_mean(name, FORMALISMS)}"
            f" The kinds are: {', '.join(FORMALISMS)}."
        )
    return FORMALISMS[name.lower()]


def formalism_of(stored: Stored) -> Formalism:
    """The formalism of a stored grammar, dictionary or tagger."""
    return formalism_named(stored.formalism or stored.kind)
