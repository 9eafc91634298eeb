"""The page of a CCG or a learned categorial lexicon."""

from collections import defaultdict

from ..figures import bars, curves, percent
from ..lexicon import by_category, by_entry, grouped, read_lexicon, total
from ..page import Page, Section
from ..subject import Subject

_SUBTITLES = {"ccg": "A combinatory categorial grammar", "cll": "A categorial lexicon"}


def page(subject: Subject) -> Page:
    """The lexicon both ways, and how it was learned."""
    lexicon = read_lexicon(subject)
    arguments = defaultdict(list)
    for slot in subject.rows("slots", "ORDER BY construction_id, position"):
        arguments[slot["construction_id"]].append(slot["value"])
    categories, metrics = grouped(lexicon, "category"), subject.metrics
    sections = [by_entry(subject, lexicon), by_category(subject, lexicon, arguments)]
    learning = _learning(subject)
    if total(lexicon):
        uses = {"uses": [total(rows) or 0 for rows in categories.values()]}
        learning.figures = [
            *learning.figures,
            bars("The commonest categories", "category", [*categories], uses),
        ]
    parses_tags = subject.stored.formalism == "ccg" and "sentences" in metrics
    return Page(
        subject.stored.name,
        _SUBTITLES[str(subject.stored.formalism)],
        {
            "tags" if parses_tags else "words": len({row["entry"] for row in lexicon}),
            "categories": len(categories),
            "pairs of the two": len(lexicon),
            "training sentences": metrics.get("sentences"),
            "of them parsed": percent(metrics.get("parsed")),
        },
        [*sections, learning],
    )


def _learning(subject: Subject) -> Section:
    steps = [row for row in subject.rows("likelihoods", "ORDER BY iteration") if row["sentences"]]
    if not steps:
        return Section(
            "Learning", "No likelihood curve is stored: this grammar was not learned here."
        )
    unit, counted = (
        ("word", "tokens") if all(r["tokens"] for r in steps) else ("sentence", "sentences")
    )
    if subject.stored.formalism == "cll":
        x, x_title = "sentences", "sentences parsed"
        text = "The likelihood of the sentences parsed so far, under the lexicon at that point."
    else:
        x, x_title = "iteration", "pass of EM"
        text = "The likelihood of the training sentences at each pass."
        if len({row["max_length"] for row in steps}) > 1:
            text += " Training starts with the shortest; the curve can fall where longer ones join."
    points = [(row[x], row["log_likelihood"] / row[counted]) for row in steps]
    figures = [
        curves("Likelihood", x_title, f"natural log, per {unit}", {"log likelihood": points})
    ]
    sizes = [(row[x], row["lexicon_size"]) for row in steps if row["lexicon_size"] is not None]
    if len({size for _, size in sizes}) > 1:
        figures.append(curves("Size of the lexicon", x_title, "entries", {"entries": sizes}))
    return Section("Learning", text, figures=figures)
