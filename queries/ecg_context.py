"""The context file that PARSE may name for an embodied construction grammar."""

from ..kb.ecg.formalism import EmbodiedConstructionGrammar
from ..kb.ecg.options import ParseOptions
from ..kb.formalism import Formalism
from ..kb.lifecycle import Draft
from ..kb.options import Options
from ..kb.reporting import Reporter
from ..loaders.ecg.context import read_context


def in_context(
    formalism: Formalism, options: Options, reporter: Reporter, draft: Draft | None = None
) -> Formalism:
    """The formalism, with the context that the options name. It becomes the draft's input."""
    if not isinstance(options, ParseOptions) or options.context is None:
        return formalism
    context, inputs = read_context(options.context, options.encoding, reporter)
    if draft:
        draft.inputs += inputs
    return EmbodiedConstructionGrammar(context)
