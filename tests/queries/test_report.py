"""What a report holds. How it behaves in a browser is in test_report_browser.py."""

import json
import re
from collections import Counter
from html.parser import HTMLParser
from urllib.parse import unquote

import pytest
from report_samples import HOSTILE, every_kind_of_page, hostile_treebank

import gramkb
from gramkb.kb.patterns import examples
from gramkb.kb.registry import FORMALISMS
from gramkb.kb.store.catalog import Stored
from gramkb.queries.language.parser import parse_script
from gramkb.queries.report.page import Span
from gramkb.queries.report.pages import page_maker
from gramkb.queries.report.pages.ecg import outline


class Report(HTMLParser):
    """A page's elements, its text, and the rows of its lists."""

    def __init__(self, path):
        super().__init__()
        self.source = path.read_text("utf-8")
        self.elements, self.pieces, self.scripts, self.inside = [], [], [], None
        self.feed(self.source)
        self.text = " ".join(" ".join(self.pieces).split())
        self.lists = {name: one["rows"] for name, one in json.loads(self.scripts[0]).items()}

    def handle_starttag(self, tag, attributes):
        self.elements.append((tag, dict(attributes)))
        self.inside = tag

    def handle_endtag(self, tag):
        self.inside = None

    def handle_data(self, text):
        if self.inside != "style":
            (self.scripts if self.inside == "script" else self.pieces).append(text)

    def details(self, listing, key):
        (row,) = (row for row in self.lists[listing] if row[0] == key)
        return {title: rows for title, _, rows, _ in row[3]}

    def links(self):
        """Every link to a row, in the lists and in the page itself."""
        for _, attributes in self.elements:
            if "/" in attributes.get("href", ""):
                yield unquote(attributes["href"][1:])
        for rows in self.lists.values():
            for _, cells, _, details, _ in rows:
                for cell in cells + [c for table in details for row in table[2] for c in row]:
                    yield from (span[2] for span in spans(cell) if span[2:3] and span[2])


def spans(cell):
    return [part for part in cell if isinstance(part, list)] if isinstance(cell, list) else []


def plain(cell):
    if not isinstance(cell, list):
        return cell
    return "".join(part if isinstance(part, str) else part[0] for part in cell)


@pytest.fixture
def report(tmp_path):
    def made(kb, *names, **options):
        kb.report(*names, output=tmp_path / "page.html", **options)
        return Report(tmp_path / "page.html")

    return made


def dead_links(page):
    rows = {f"{name}/{row[0]}" for name, listed in page.lists.items() for row in listed}
    links = set(page.links())
    assert links
    return links - rows


def test_every_kind_of_grammar_has_a_page():
    kinds = [name for name in FORMALISMS if name != "tagger"]
    pages = {name: page_maker(Stored(1, "g", "grammar", name, 0)).__module__ for name in kinds}
    shared = {name for name, module in pages.items() if not module.endswith(name)}
    assert shared == {"ccg", "cll", "constructicon"}


def test_a_construction_grammar_is_listed_whole_with_its_links(toy, report):
    page = report(toy, "g")
    stored = {str(row["construction_id"]): row for row in toy.query("FIND constructions IN g")}
    listed = {key: (plain(cells[0]), cells[1]) for key, cells, *_ in page.lists["constructions"]}
    assert listed == {key: (row["name"], row["frequency"]) for key, row in stored.items()}
    assert dead_links(page) == set()
    links = toy.query("FIND subsumptions IN g WHERE direct").rows()
    assert links
    for link in links:
        child, parent = str(link["construction_id"]), str(link["parent_id"])
        above = page.details("constructions", child)["More schematic"]
        assert f"constructions/{parent}" in [row[0][0][2] for row in above]
    assert any("Less schematic" in page.details("constructions", key) for key in stored)
    members = [row["word"] for row in toy.query("FIND domains IN g WHERE domain = 1 ORDER BY rank")]
    shown = page.details("domains", "1")["Members, the most typical first"]
    assert plain(shown[0][0]) == ", ".join(members)
    assert "Association in the two directions" in page.text


def test_the_chart_of_lengths_counts_constructions_by_slot_kind(toy, report):
    def count(condition):
        return len(toy.query(f"FIND constructions IN g WHERE length = 2 AND {condition}"))

    counts = [count(c) for c in ("TRUE", "HAS SLOT lex", "HAS SLOT syn", "HAS SLOT sem")]
    assert f"with a domain 2 {' '.join(map(str, counts))} 3" in report(toy, "g").text


@pytest.mark.parametrize("sample", [examples.SAMPLE_TOKENS, 60])
def test_examples_are_lines_of_the_concordance(toy, report, write, monkeypatch, sample):
    monkeypatch.setattr(examples, "SAMPLE_TOKENS", sample)
    toy.induce("constituents", "toy", name="c")
    patterns = ["[NOUN-PHRASE VERB NOUN-PHRASE]", '["the" NOUN]', "[VERB <1>]", "[NOUN VERB DET]"]
    toy.load(write("p.cxg", "\n".join(patterns)), name="p", domains="kinds", constituents="c")
    page = report(toy, "p", corpus="toy", examples=5)
    widest = 0
    for key, cells, *_ in page.lists["constructions"]:
        details = page.details("constructions", key)
        query = plain(details["All its examples"][0][0])
        assert query == f"FIND examples OF {plain(cells[0])} IN toy USING p"
        lines = toy.query(query).rows()
        for (cell,) in details["Examples"]:
            fillers = [span[0] for span in spans(cell)]
            widest = max(widest, *(len(words.split()) for words in fillers))
            assert any(
                fillers == [words for name, words in line.items() if name.startswith("slot_")]
                and plain(cell).strip("… ") in f"{line['left']} {line['match']} {line['right']}"
                for line in lines
            )
    assert widest > 1


def test_a_loaded_grammar_says_how_to_get_examples(toy, report, write):
    page = report(toy, write("typed.cxg", '["the" NOUN]\n'))
    assert page.text.startswith("typed.cxg · ") and "--set corpus=NAME" in page.text
    assert [plain(row[1][0]) for row in page.lists["constructions"]] == ['["the" NOUN]']
    assert "typed" not in {row["name"] for row in toy.list()}


def test_what_is_left_out_is_said(toy, report, tmp_path):
    (size,) = (row["size"] for row in toy.query("FIND grammars IN g"))
    assert "leaves out" not in report(toy, "g", limit=size).text
    result = toy.report("g", output=tmp_path / "cut.html", limit=5)
    page = Report(tmp_path / "cut.html")
    assert f"the 5 commonest of {size:,} constructions, and leaves out {size - 5:,}" in page.text
    assert f"5 of {size:,} constructions" in result.notes[0]
    commonest = toy.query("FIND constructions IN g ORDER BY frequency DESC LIMIT 5")
    assert [row[1][1] for row in page.lists["constructions"]] == [r["frequency"] for r in commonest]


def test_an_ecg_has_both_lattices_and_tells_own_from_inherited(kb, report):
    kb.load("builtin:english")
    page = report(kb, "english", sentence="she gave him a cookie")
    assert dead_links(page) == set()
    in_lattices = {unquote(a["href"][1:]) for _, a in page.elements if "/" in a.get("href", "")}
    for listing, view in (("constructions", "construction_types"), ("schemas", "schemas")):
        names = {row["name"] for row in kb.query(f"FIND {view} IN english")}
        assert {row[0] for row in page.lists[listing]} == names
        assert {f"{listing}/{name}" for name in names} <= in_lattices
    parts = page.details("constructions", "CentralActiveDitransitive")
    assert [row[0] for row in parts["Own constituents"]] == ["np1", "np2"]
    assert [(row[0], plain(row[-1])) for row in parts["Inherited constituents"]] == [
        ("v", "Active")
    ]
    counted = kb.query("FIND constraints IN english WHERE name = 'CentralActiveDitransitive'")
    assert Counter(row["inherited"] for row in counted) == {
        False: len(parts["Own constraints"]),
        True: len(parts["Inherited constraints"]),
    }
    transfer = page.details("schemas", "ObjectTransfer")
    assert "CentralActiveDitransitive (meaning)" in plain(transfer["Used by"][0][0])
    for caption in ("Analysis 1: cost", "Meaning of analysis 1", "Entropy trace"):
        assert caption in page.text


def test_a_sentence_with_no_analysis_is_explained_on_the_page(kb, report):
    page = report(kb, "builtin:english", sentence=["she gave him a zorb", "she ran"], best=1)
    assert re.search("no analysis of it.*zorb.*she ran Analysis 1", page.text)


def test_a_type_with_two_parents_is_spelled_out_once():
    parents = {"a": [], "b": [], "ab": ["a", "b"], "leaf": ["ab"], "alone": []}
    lines = [(b.depth, b.label.text, b.repeated) for b in outline(parents, Span)]
    assert lines == [
        (0, "a", False), (1, "ab", False), (2, "leaf", False),
        (0, "b", False), (1, "ab", True), (0, "alone", False),
    ]  # fmt: skip


def test_lexicons_constraints_and_curves(kb, report):
    kb.load("builtin:travel.conllu", name="travel")
    for kind in ("ccg", "cll"):
        kb.induce(kind, "travel", name=kind)
        page = report(kb, kind)
        stored = {(row["entry"], row["category"]) for row in kb.query(f"FIND lexicon IN {kind}")}
        by_entry = {
            (key, plain(row[0])) for key, *_ in page.lists["entries"]
            for row in page.details("entries", key)["Categories"]
        }  # fmt: skip
        by_category = {
            (plain(row[0]), key) for key, *_ in page.lists["categories"]
            for row in page.details("categories", key)["Entries"]
        }  # fmt: skip
        assert by_entry == by_category == stored
        last = kb.query(f"FIND likelihoods IN {kind} ORDER BY iteration DESC").rows()[0]
        assert f"{last['log_likelihood'] / last['tokens']:.4g}" in page.text
    kb.induce("cdg", "travel", name="plain")
    assert "WITH curves = true" in report(kb, "plain").text
    kb.induce("cdg", "travel", name="cdg", curves=True)
    page = report(kb, "cdg")
    assert "Sentences whose annotation is licensed" in page.text
    labels = Counter(row["label"] for row in kb.query("FIND arvs IN cdg"))
    assert {key: cells[3] for key, cells, *_ in page.lists["labels"]} == labels
    pairs = kb.query("FIND arvps IN cdg").rows()
    assert len(page.lists["arvps"]) == len(pairs)
    labels = Counter(label for row in pairs for label in {row["label1"], row["label2"]})
    assert {key: cells[4] for key, cells, *_ in page.lists["labels"]} == labels


def test_the_diff_page_has_the_rows_of_diff(toy, report):
    toy.induce("cxg", "other", name="h", domains="kinds", thresholds="low")
    rows = report(toy, "g", "h", sentence="the/DET dog/NOUN").lists["changes"]
    expected = [(row["change"], row["item"]) for row in toy.diff("g", "h")]
    assert expected
    assert [(plain(cells[0])[2:], plain(cells[1])) for _, cells, *_ in rows] == expected
    assert "There are no differences." in report(toy, "g", "g").text


def test_two_corpora_differ_in_their_words(kb, report, write):
    kb.load(write("a.txt", "cat/NOUN sat/VERB\n" * 30 + "dog/NOUN sat/VERB\n" * 2), name="a")
    kb.load(write("b.txt", "cat/NOUN sat/VERB\n" * 2 + "eel/NOUN sat/VERB\n" * 30), name="b")
    rows = [
        (plain(cells[0]), *cells[1:4]) for _, cells, *_ in report(kb, "a", "b").lists["changes"]
    ]
    assert rows == [
        ("+ added", "eel", 0, 30),
        ("± changed", "cat", 30, 2),
        ("− removed", "dog", 2, 0),
    ]


def test_other_objects_and_empty_grammars(toy, report, write):
    toy.induce("constituents", "toy", name="c")
    rules = [row["pattern"] for row in toy.query("FIND phrase_rules IN c")]
    assert [plain(row[1][0]) for row in report(toy, "c").lists["rules"]] == rules
    labels = {cells[0][0][3] for _, cells, *_ in report(toy, "kinds").lists["domains"]}
    assert labels == {"animal", "food", "transfer"}
    page = report(toy, "toy", sentence=2)
    assert len(page.lists["sentences"]) == 300
    assert "Tokens by tag" in page.text
    toy.load(write("few.txt", "a/X a/X\na/X b/X\nb/X a/X\nb/X b/X\n" * 5), name="few")
    toy.induce("cxg", "few", name="empty", slots="lex", min_freq=5, objective="mdl")
    assert report(toy, "empty").lists["constructions"] == []
    toy.load(write("t.mrg", "( (S (NP (PRP she)) (VP (VBD ran))) )\n"), name="trees")
    assert "S NP PRP VP VBD she ran" in report(toy, "trees", sentence="she ran").text
    toy.load(write("typed.ccg", ":- S, N\nshe => N\nran => S\\N\n"), name="typed")
    assert "not learned here" in report(toy, "typed", sentence="she ran").text


def test_hostile_text_makes_no_element_and_fetches_nothing(kb, tmp_path):
    pages = every_kind_of_page(kb, tmp_path, "h", hostile_treebank())
    kb.induce("cdg", "h", name=HOSTILE[1], tags="xpos")
    pages["diff"] = tmp_path / "diff.html"
    kb.report("h_cdg", HOSTILE[1], output=pages["diff"])
    for path in pages.values():
        page = Report(path)
        tags = Counter(tag for tag, _ in page.elements)
        assert (tags["script"], tags["style"], tags["img"]) == (2, 1, 0)
        attributes = [pair for _, one in page.elements for pair in one.items()]
        assert [name for name, _ in attributes if name.startswith("on") or name == "src"] == []
        assert {value[0] for name, value in attributes if name == "href" and value != "data:,"} == {
            "#"
        }
        assert "<" not in page.scripts[0]
        assert not re.search("[\x1b\u202e]", page.text)
        assert HOSTILE[0] in json.dumps(page.lists) or path == pages["ccg"]
        assert re.findall(r"https?://[^\"']+|url\(|@import", page.source) in (
            ["http://www.w3.org/2000/svg"] * tags["svg"],
        )


def test_the_command_and_the_statement(toy, cli, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    status, printed, _ = cli("report", "g", "--sentence", "the/DET dog/NOUN", "--limit", "3")
    assert status == 0 and "g.html" in printed
    assert "the/DET dog/NOUN Matches" in Report(tmp_path / "g.html").text
    assert cli("report", "g")[0] == cli("report", "g", "-o", "o.html")[0] == 0
    toy.query("REPORT g TO 'r.html'; EXPORT g TO 'e.html'")
    assert len({(tmp_path / f"{name}.html").read_bytes() for name in "gore"}) == 1
    for text in ("REPORT a", "REPORT \"a b\", 'x.cxg' TO 'it''s.html' WITH limit = 5"):
        assert str(parse_script(text)[0]) == text


def test_refusals_name_their_cause_and_overwrite_nothing(toy, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    toy.parse("toy", "g", name="parsed")
    toy.load("builtin:english")
    mine, typed = write("g.html", "<p>mine</p>"), write("t.cxg", '["the" NOUN]\n')
    for names, options, cause in (
        (["g"], {}, "is not a report"),
        (["gg"], {}, "Did you mean g"),
        (["parsed"], {}, "A report shows a corpus"),
        (["g", "english"], {}, "same formalism"),
        (["g", "toy"], {}, "toy is a corpus"),
        (["toy"], {"sentence": 999}, "has no sentence '999'"),
        (["english"], {"sentense": "x"}, "Did you mean sentence"),
        (["t.cxg"], {"corpus": "toy"}, "LOAD t.cxg first"),
        (["g"], {"output": "kb.duckdb"}, "is the database"),
        (["t.cxg"], {"output": "t.cxg"}, "is an input"),
        (["g"], {"output": "no/such.html"}, "there is no folder"),
    ):
        with pytest.raises(gramkb.Error, match=cause):
            toy.report(*names, **options)
    assert (mine.read_text(), typed.read_text()) == ("<p>mine</p>", '["the" NOUN]\n')
    assert [path.name for path in tmp_path.glob("*.html")] == ["g.html"]
