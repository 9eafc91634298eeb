"""The page of a constituent grammar."""

from collections import Counter

from ....kb.patterns.printing import show_slot
from ....kb.patterns.stored import stored_rows
from ..figures import bars, percent
from ..page import Filter, Listing, Page, Row, Section, Span, Table, joined
from ..patterns import example_cell, pattern_cell, recorded_examples, slot_tags
from ..subject import Subject


def page(subject: Subject) -> Page:
    """The phrase rules, and the pairs of tags that they are joined from."""
    patterns = stored_rows(subject.session, subject.stored.id)
    rules = subject.rows("phrase_rules", "ORDER BY construction_id")
    pairs = subject.rows("catena_pairs", "ORDER BY frequency DESC, left_tag, right_tag")
    rows = []
    for rule in rules[: subject.options.limit]:
        pattern = patterns[rule["construction_id"]]
        phrases = rule["examples"].split(" | ") if rule["examples"] else []
        cell, head = pattern_cell(pattern, {}), 2 * rule["head_slot"] - 1
        cell[head] = Span(show_slot(pattern[rule["head_slot"] - 1]), "slot syn head")
        examples = [[example_cell((pattern,), one)] for one in recorded_examples(pattern, phrases)]
        cells = [cell, rule["head_tag"], rule["frequency"], rule["length"], joined(phrases, " · ")]
        tags = [("Heads", rule["head_tag"]), *slot_tags((pattern,), {})]
        details = [Table("Examples", (), examples)] if examples else []
        rows.append(Row(str(rule["construction_id"]), cells, tags, details))
    filters = [
        Filter("Head", ["Heads"]),
        Filter("Has a tag", ["Tags"]),
        Filter("Length", ["Slots"]),
    ]
    headings = ["Rule", "Head", "Frequency", "Slots", "Typical phrases"]
    heads: Counter[str] = Counter()
    for rule in rules:
        heads[rule["head_tag"]] += rule["frequency"] or 0
    ranked = dict(heads.most_common())
    columns = ("left_tag", "right_tag", "head", "frequency", "lr", "rl")
    pair_rows = [
        Row(str(number), [pair[name] for name in columns], [("Heads", pair["head_tag"])])
        for number, pair in enumerate(pairs[: subject.options.limit])
    ]
    pair_headings = ["Left", "Right", "Head", "Frequency", "ΔP LR", "ΔP RL"]
    return Page(
        subject.stored.name,
        "A constituent grammar",
        {
            "phrase rules": len(rules),
            "catena-pairs": len(pairs),
            "of words in a phrase": percent(subject.metrics.get("true_coverage")),
        },
        [
            Section(
                "Phrase rules",
                "The head of each is in bold.",
                listing=Listing("rules", "rules", headings, rows, len(rules), filters=filters),
            ),
            Section(
                "Catena-pairs",
                "Neighbouring tags that belong to one phrase.",
                figures=[
                    bars("Phrases by head", "head", [*ranked], {"phrases": [*ranked.values()]})
                ],
                listing=Listing(
                    "pairs", "pairs", pair_headings, pair_rows, len(pairs), filters=filters[:1]
                ),
            ),
        ],
    )
