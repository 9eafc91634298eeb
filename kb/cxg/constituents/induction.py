"""INDUCE constituents: from the pair matrix to catena-pairs, and from those to phrase rules."""

from dataclasses import replace

from ...corpus.stored import choose_tags
from ...errors import QueryError, did_you_mean
from ...formalism import Induction
from .classifiers import classify_pairs
from .evaluation import coverage_metrics
from .gold import treebank_pairs
from .joining import Joiner
from .matrix import TEMPORARY_TABLES, Catenae, Cell, PairMatrix, linked_runs, read_matrix
from .options import ConstituentOptions
from .projection import WordOrder, project_rules, role_pairs
from .roles import Roles, distributional_roles, named_roles
from .rules import Rules, store_rules


def induce_constituents(job: Induction, options: ConstituentOptions) -> None:
    """Learn catena-pairs and phrase rules from a corpus, or a part of one."""
    session, corpus, draft = job.session, job.corpus, job.draft
    tags = choose_tags(session, corpus, options.tags)
    options = replace(options.with_method(), tags=tags)
    with session.reporter.task("Counting pairs of tags"):
        matrix = read_matrix(session, corpus, tags, options.chunk, options.tolerance)
    if not matrix.frequencies:
        raise QueryError(f"{corpus.name} has no tagged words to learn phrases from.")
    pair_freq = options.pair_threshold(matrix.frequencies.total())
    if options.method == "table":
        pair_freq = options.min_pair_freq or 0
    min_freq = options.rule_threshold(session.value("SELECT count(*) FROM tagged_words"))
    rules: Rules
    with session.reporter.task("Joining pairs into phrases"):
        if options.method == "roles":
            roles, source = _roles(job, options, matrix)
            options = replace(options, tag_roles=source)
            order = WordOrder.learn(matrix, roles)
            catenae = role_pairs(matrix, roles, order, pair_freq)
            runs = linked_runs(session, catenae)
            rules = project_rules(runs, roles, order, options.max_words, min_freq)
            rows = [(tag, role.name.lower()) for tag, role in sorted(roles.items())]
            session.insert_rows("_store.tag_roles", draft.id, "tag role", rows)
        else:
            catenae = _catenae(job, options, matrix, tags, pair_freq)
            joiner = Joiner(catenae)
            runs = linked_runs(session, joiner.links)
            rules = joiner.rules(runs, options.max_words, min_freq, options.prune == "iter")
        cells = dict.fromkeys(catenae, Cell(0)) | matrix.cells
        session.insert_rows(
            "_store.tag_pairs", draft.id, "left_tag right_tag frequency lr rl head",
            [(*pair, *cell, catenae.get(pair)) for pair, cell in sorted(cells.items())],
        )  # fmt: skip
        store_rules(session, draft.id, rules, corpus, tags)
    if not rules:
        session.reporter.note(f"No phrase rules were found in {corpus.name}.")
    draft.size = len(rules)
    draft.options = replace(options, min_pair_freq=pair_freq or None, min_freq=min_freq).values()
    draft.metrics = {
        "sentences_read": matrix.sentences,
        "cosine_distance": matrix.distance,
        "tag_pairs": len(matrix.cells),
        "catena_pairs": len(catenae),
        "phrase_rules": len(rules),
        **coverage_metrics(session, corpus),
    }
    session.discard(*TEMPORARY_TABLES, "found_phrases")


def _roles(job: Induction, options: ConstituentOptions, matrix: PairMatrix) -> tuple[Roles, str]:
    """Each tag's role, and what told it."""
    if options.tag_roles != "distribution":
        universal = job.session.rows(
            "SELECT tag, arg_min(upos, (-n, upos)) FROM (SELECT tag, upos, count(*) AS n"
            f" FROM tagged_words JOIN {job.corpus.types} USING (type_id) GROUP BY ALL) GROUP BY tag"
        )
        if roles := named_roles(matrix.frequencies, dict(universal)):
            return roles, "names"
        unknown = f"The tags of {job.corpus.name} do not look like UPOS, Penn or Brown tags"
        if options.tag_roles == "names":
            raise QueryError(f"{unknown}. Use tag_roles = distribution, or table = 'FILE'.")
        job.session.reporter.note(
            f"{unknown}, so their roles were guessed from their neighbours. Check the view"
            " tag_roles; table = 'FILE' gives your own pairs instead."
        )
    return distributional_roles(matrix), "distribution"


def _catenae(
    job: Induction, options: ConstituentOptions, matrix: PairMatrix, tags: str, pair_freq: int
) -> Catenae:
    if options.method == "paper":
        return classify_pairs(matrix, pair_freq, bool(options.head_filling))
    if options.method == "treebank":
        return treebank_pairs(job.session, job.corpus, tags, pair_freq, options.max_words)
    given: Catenae = options.files["table"]
    known = {tag for (tag,) in job.session.rows("SELECT DISTINCT tag FROM tagged_words")}
    if unknown := sorted({tag for pair in given for tag in pair} - known):
        message = (
            f"{options.table} has tags that are not among the {tags} tags of {job.corpus.name}:"
            f" {', '.join(unknown[:8])}.{did_you_mean(unknown[0], sorted(known))}"
        )
        if not any(known.issuperset(pair) for pair in given):
            raise QueryError(message)
        job.session.reporter.note(message)
    return {
        pair: end
        for pair, end in given.items()
        if matrix.cells.get(pair, Cell(0)).frequency >= pair_freq
    }
