"""A user's table that puts each word in a class, such as a semantic domain."""

from ...kb.corpus.sentence import UPOS_TAGS, InputFile
from ...kb.corpus.words import fold_word
from ...kb.domains.dictionary import members_from_table, store_members
from ...kb.domains.members import spell_member
from ...kb.errors import InputError
from ...kb.reporting import Reporter
from ...kb.store.lifecycle import Draft
from ..files.paths import find_sources
from ..files.source import input_files
from ..files.tables import read_table, shows_header
from ..formats import SURE, FileOptions, GrammarFormat, Loading, Sample

_COLUMNS = (
    ("word", "form", "token", "term", "lemma", "word form"),
    (
        "class", "domain", "category", "cluster", "classes", "categories", "word class",
        "semantic class", "semantic domain", "label", "group", "tag",
    ),
)  # fmt: skip


def read_word_classes(
    path: str, encoding: str | None, reporter: Reporter
) -> tuple[dict[str, str], list[InputFile]]:
    """Each lower-cased word's class, and the files read. A word keeps its first class.

    A row with a `upos` gives a lemma, which is spelled as in car/NOUN.
    """
    sources = find_sources(path, reporter)
    classes: dict[str, str] = {}
    conflicts: dict[str, str] = {}
    for source in sources:
        rows = read_table(source, _COLUMNS, encoding, reporter, optional=("upos",))
        for number, (word, label, tag) in rows:
            upos = tag.upper().strip("_")
            if upos and upos not in UPOS_TAGS:
                cause = f"{tag!r} is no UPOS tag; write one such as NOUN, or leave the cell empty"
                raise InputError(source.name, number, cause)
            member = spell_member(fold_word(word), upos)
            if classes.setdefault(member, label) != label:
                conflicts.setdefault(member, f"{source.name}, line {number}")
    if not classes:
        raise InputError(path, None, "the table has no rows of a word and its class")
    if conflicts:
        word, place = next(iter(conflicts.items()))
        reporter.note(
            f"Words with several classes keep their first: {len(conflicts):,} in all, "
            f"such as {word!r} ({place})."
        )
    return classes, input_files(sources)


def _load(job: Loading, options: FileOptions) -> Draft:
    classes, inputs = read_word_classes(job.path, options.encoding, job.session.reporter)
    with job.create("domains") as draft:
        store_members(job.session, draft, members_from_table(classes, {}))
        draft.inputs = inputs
    return draft


def _recognises(sample: Sample) -> float:
    if not sample.lines or sample.suffix not in (".csv", ".tsv"):
        return 0
    header, names = sample.lines[0].lower(), ("domain", "class")
    is_first = "word" in header and any(name in header for name in names)
    # Less sure than a lexicon, whose table may have such a column too.
    return (SURE - 0.05) * (is_first or shows_header(sample.lines, [["word"], names]))


FORMAT = GrammarFormat(name="domains", recognises=_recognises, load=_load)
