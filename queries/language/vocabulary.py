"""The options that each statement takes, for help and completion."""

from ...kb.comparison.diff import DiffOptions
from ...kb.comparison.stability import SplitOptions
from ...kb.options import Options, OptionSpec
from ...kb.patterns.search_scope import SearchOptions
from ...kb.registry import FORMALISMS
from ...kb.store.lifecycle import DropOptions, NamingOptions
from ...loaders.corpus import CorpusOptions
from ...loaders.exchange.results import TableOptions
from ...loaders.formats import GrammarFormat, formats, writers
from ..report.subject import ReportOptions


def option_sets(verb: str) -> dict[str, type[Options]]:
    """A statement's options, by what it is applied to."""
    files = {f"format = {name}": format.options for name, format in formats(GrammarFormat).items()}
    written = {
        f"{formalism} as {name}": writer.options
        for writer in writers()
        for formalism in writer.formalisms or [writer.kind]
        for name in writer.names
    }
    parses = {f"{name} parses": f.parses_table_options for name, f in FORMALISMS.items()}
    by_verb: dict[str, dict[str, type[Options]]] = {
        "load": {"corpora": CorpusOptions, **files},
        "induce": {name: formalism.induce_options for name, formalism in FORMALISMS.items()},
        "evaluate": {name: formalism.evaluate_options for name, formalism in FORMALISMS.items()},
        "parse": {name: formalism.parse_options for name, formalism in FORMALISMS.items()},
        "find": {"examples and fillers": SearchOptions},
        "stability": {"STABILITY": SplitOptions},
        "diff": {"DIFF": DiffOptions},
        "export": {"any table": TableOptions} | written | parses,
        "report": {"REPORT": ReportOptions},
        "drop": {"DROP": DropOptions},
    }
    return by_verb.get(verb.lower(), {})


def options_for(verb: str, subject: str) -> dict[str, OptionSpec]:
    """The options that may follow WITH in a statement that begins with these two words."""
    sets = option_sets(verb)
    chosen = [sets[subject]] if verb == "induce" and subject in sets else list(sets.values())
    if verb == "stability" and subject in FORMALISMS:
        chosen.append(FORMALISMS[subject].induce_options)
    chosen += [NamingOptions] * (verb in ("load", "induce", "parse", "create"))
    return {name: spec for options in reversed(chosen) for name, spec in options.specs().items()}
