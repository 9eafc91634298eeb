from functools import cache

import brute_cxg as brute
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from samples import column

import gramkb
from gramkb.kb.patterns.model import ANY, GAP, Slot
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.kb.patterns.printing import show_pattern, show_slot
from gramkb.queries.language.parser import parse_script
from gramkb.queries.language.statements import Find

toy_slots = st.sampled_from(
    [Slot("lex", "the"), Slot("syn", "NOUN"), Slot("syn", "DET"), Slot("syn", "VERB"),
     Slot("sem", "1"), Slot("lex"), Slot("syn"), Slot("sem"), ANY]
)  # fmt: skip
awkward = st.sampled_from(["lex", "_", "...", "a--b", "X-PHRASE", "like", "-", "\\", "``", "'"])
any_slot = st.builds(
    Slot, st.sampled_from(["lex", "syn", "sem", "phrase", "like"]), st.text(min_size=1) | awkward
)
parsed = cache(parse_pattern)


def names(kb, rest, view="constructions"):
    found = kb.query(f"FIND {view} IN g {rest}")
    return column(found, "name" if view == "constructions" else "pattern")


@settings(max_examples=300)
@given(st.lists(any_slot | toy_slots | st.just(GAP), min_size=1, max_size=4).map(tuple))
def test_a_printed_pattern_parses_back(pattern):
    assert parse_pattern(show_pattern(pattern)) == pattern
    statement = Find("constructions", matching=pattern)
    assert parse_script(str(statement)) == [statement]


def test_patterns_print_as_the_contract_says():
    text = '["give" PRON <17> NOUN-PHRASE PRP$ _ ... lex <like "give">]'
    assert show_pattern(parse_pattern(text)) == text


@settings(max_examples=25)
@given(st.lists(toy_slots | st.just(GAP), min_size=1, max_size=5).map(tuple))
def test_matching_agrees_with_plain_python(toy, pattern):
    every = names(toy, "", "candidates")
    expected = [n for n in every if brute.matches_whole(pattern, [[s] for s in parsed(n)])]
    assert names(toy, f"MATCHING {show_pattern(pattern)}", "candidates") == expected


@settings(max_examples=20)
@given(toy_slots, toy_slots, st.sampled_from([1, 2, 5, -1, -3]))
def test_slot_tests_agree_with_plain_python(toy, had, placed, position):
    def holds(slots):
        at = slots[position - (position > 0)] if abs(position) <= len(slots) else None
        has = any(brute.fills(had, [slot]) for slot in slots)
        return (at is not None and brute.fills(placed, [at])) or (not has and len(slots) > 2)

    condition = (
        f"SLOT {position} IS {show_slot(placed)} or (not has slot {show_slot(had)}) and length > 2"
    )
    assert names(toy, f"WHERE {condition}") == [n for n in names(toy, "") if holds(parsed(n))]


def test_domains_by_member_or_label(toy):
    (domain,) = column(toy.query("FIND domains IN g WHERE word = 'dog'"), "domain")
    by_number = names(toy, f"WHERE HAS SLOT <{domain}>")
    assert by_number
    assert names(toy, 'WHERE HAS SLOT <like "Cat">') == by_number
    assert names(toy, "WHERE HAS SLOT <animal>") == by_number


def test_order_limit_and_offset(toy):
    ordered = sorted(toy.query("FIND constructions IN g"), key=lambda row: -row["length"])
    assert (
        toy.query("find Constructions in g order by length desc limit 3 offset 1").rows()
        == (ordered[1:4])
    )


def test_subqueries_read_other_views(toy):
    strongest = "(SELECT pattern FROM associations WHERE selected ORDER BY min_lr DESC, 1 LIMIT 1)"
    assert names(toy, f"WHERE name IN {strongest}") == column(toy.sql(strongest))


def test_examples_are_real_phrases(toy):
    (row,) = toy.query("FIND constructions IN g MATCHING [DET ADJ NOUN]")
    text = " ".join(column(toy.query("FIND sentences IN toy"), "text"))
    phrases = row["examples"].split(" | ")
    assert len(phrases) == 3
    assert all(phrase in text and len(phrase.split()) == 3 for phrase in phrases)


def test_no_rows_points_at_a_misspelt_slot(toy):
    assert "Did you mean NOUN?" in toy.query("FIND constructions IN g WHERE HAS SLOT noun").notes[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("FIND constructions IN gg", "Did you mean g"),
        ("FIND construction", "Did you mean constructions"),
        ("FIND constructions WHERE frequncy > 1", "Did you mean frequency"),
        ('FIND slots WHERE value = "the"', "single quotes: 'the'"),
        ("FIND tokens WHERE HAS SLOT lex", "have no slots"),
        ("FIND constructions IN toy", "toy is a corpus"),
        ("FIND constructions WHERE SLOT 0 IS lex", "count from 1"),
        ("FIND constructions WHERE length >", "column 33: expected a value"),
        ("FIND constructions WHERE HAS lex", "HAS SLOT x"),
        ("FIND constructions LIMIT x", "expected a whole number"),
        ("FIND constructions WHERE " + "(" * 99 + "1" + ")" * 99, "nest"),
        ("LOAD 'x AS y", "never closed"),
        ("SELECT 1", "gramkb sql"),
        ("DROP g WITH cascade = true, cascade = false", "given twice"),
        (" -- nothing", "no statement"),
    ],
)
def test_errors_teach(toy, text, message):
    with pytest.raises(gramkb.QueryError, match=message):
        toy.query(text)


def test_a_syntax_error_shows_its_place(toy):
    with pytest.raises(gramkb.QueryError) as raised:
        toy.query("DROP g;\nINDUCE cxg FORM toy AS h")
    assert str(raised.value).splitlines() == [
        "Syntax error at line 2, column 12: expected FROM, but found FORM. Did you mean FROM?",
        "  INDUCE cxg FORM toy AS h",
        "             ^",
    ]
    assert "g" in column(toy.list())


def test_a_word_is_only_ever_a_word(toy):
    assert names(toy, """WHERE HAS SLOT "'; DROP TABLE _store.slots; --" """) == []
    assert names(toy, 'WHERE HAS SLOT "the"')


@pytest.mark.parametrize(
    "source", ["read_text('{}')", "'{}'", '"{}"', "glob('{}')", "query('FROM ''{}''')"]
)
def test_a_clause_cannot_read_files(toy, write, source):
    path = write("private.csv", "a\n1\n")
    with pytest.raises(gramkb.QueryError, match="not files"):
        toy.query(f"FIND grammars WHERE EXISTS (SELECT * FROM {source.format(path)})")


def test_statements_run_without_file_access(toy):
    assert len(toy.query("FIND grammars WHERE NOT current_setting('enable_external_access')")) == 1
