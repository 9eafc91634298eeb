"""PARSE."""

from ...kb.corpus.stored import Corpus
from ...kb.registry import formalism_of
from ...kb.result import Result, metric_result
from ...kb.store.catalog import require
from ...kb.store.lifecycle import creating, split_options
from ...kb.store.session import Session
from ...loaders.corpora import conllu
from ...loaders.option_files import with_files
from ..language.statements import ParseCorpus, ParseSentence


def run_parse_sentence(session: Session, statement: ParseSentence) -> Result:
    """A grammar's analyses of one sentence."""
    grammar = require(session, statement.grammar, "grammar")
    formalism = formalism_of(grammar)
    options = formalism.parse_options.parse(statement.options, f"PARSE with {formalism.name}")
    options = with_files(options, session.reporter)
    result = formalism.parse_sentence(session, grammar, statement.text, options)
    if result.sentences is not None:
        result.drawing = "".join(conllu.write(result.sentences)).removesuffix("\n")
    return result


def run_parse_corpus(session: Session, statement: ParseCorpus) -> Result:
    """Store a grammar's analyses of a whole corpus."""
    grammar = require(session, statement.grammar, "grammar")
    corpus = require(session, statement.corpus, "corpus")
    formalism = formalism_of(grammar)
    naming, options = split_options(
        statement.options, formalism.parse_options, f"PARSE with {formalism.name}"
    )
    with creating(
        session, statement.name, "parses", formalism.name, str(statement), naming
    ) as draft:
        draft.uses = {"corpus": corpus.id, "grammar": grammar.id}
        draft.options = options.values()
        options = with_files(options, session.reporter, draft.inputs)
        formalism.parse_corpus(session, grammar, Corpus.of(corpus), draft, options)
    return metric_result(draft.metrics)
