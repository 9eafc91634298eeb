"""Reports in headless Chromium. GRAMKB_CHROMIUM names the program if it is not on PATH."""

import os
import re
import shutil

import pytest
from conftest import ROOT
from report_samples import CHINESE, HEBREW, HOSTILE, clauses, every_kind_of_page, hostile_treebank

import gramkb

pytestmark = pytest.mark.slow

ROWS = "#constructions tbody tr"


@pytest.fixture(scope="module")
def browser():
    names = (os.environ.get("GRAMKB_CHROMIUM", "chromium"), "chromium-browser", "google-chrome")
    program = next(filter(None, map(shutil.which, names)), None)
    if program is None:
        (pytest.fail if os.environ.get("CI") == "true" else pytest.skip)(
            "Chromium is not installed"
        )
    from playwright.sync_api import sync_playwright

    with sync_playwright() as driver:
        yield driver.chromium.launch(executable_path=program)


@pytest.fixture
def visit(browser):
    """Open a file. The test fails if the page logs an error or asks for anything else."""
    context, problems = browser.new_context(offline=True), []
    context.set_default_timeout(20_000)
    context.add_init_script(path=ROOT / "tests/support/report_probes.js")

    def opened(path, place="", **media):
        page = context.new_page()
        page.emulate_media(**media)
        page.on("pageerror", problems.append)
        page.on("console", lambda message: problems.append(message.text))
        page.on("dialog", problems.append)
        page.on("request", lambda r: r.url.startswith(path.as_uri()) or problems.append(r.url))
        page.goto(path.as_uri() + place)
        return page

    yield opened
    context.close()
    assert problems == []


@pytest.fixture(scope="module")
def grammar(toy_file, tmp_path_factory):
    """The toy grammar's knowledge base, and its page."""
    path = tmp_path_factory.mktemp("report") / "g.html"
    with gramkb.connect(toy_file) as kb:
        kb.report("g", output=path, sentence="the/DET dog/NOUN saw/VERB a/DET cat/NOUN")
        yield kb, path


def listed(page):
    """The construction_id of every row that the list now holds, on all its pages."""
    return page.evaluate("probes.listed('constructions')")


def stored(kb, rest=""):
    return [row["construction_id"] for row in kb.query(f"FIND constructions IN g {rest}")]


def choose(page, menu, start):
    select = page.locator("#constructions label", has_text=re.compile(f"^{menu} ")).locator(
        "select"
    )
    select.select_option(
        select.locator("option", has_text=re.compile(f"^{start}")).first.get_attribute("value")
    )


def test_filters_agree_with_slot_tests(grammar, visit):
    kb, path = grammar
    page = visit(path)
    assert sorted(listed(page)) == sorted(stored(kb))
    sizes = [len(stored(kb))]
    for menu, start, condition in (
        ("Has a slot", "lex", "HAS SLOT lex"),
        ("And a slot", "NOUN", "HAS SLOT lex AND HAS SLOT NOUN"),
        ("Has no slot", "sem", "HAS SLOT lex AND HAS SLOT NOUN AND NOT HAS SLOT sem"),
        ("Length", "2", "HAS SLOT lex AND HAS SLOT NOUN AND NOT HAS SLOT sem AND length = 2"),
    ):
        choose(page, menu, start)
        expected = stored(kb, f"WHERE {condition}")
        assert sorted(listed(page)) == sorted(expected)
        sizes.append(len(expected))
    assert sizes[0] > sizes[1] > sizes[2] >= sizes[3] > sizes[4] > 0
    page.locator("#constructions").get_by_text("Clear").click()
    page.get_by_text(f"1–25 of {sizes[0]:,} constructions").wait_for()


def test_search(grammar, visit):
    kb, path = grammar
    page = visit(path)
    box = page.locator("#constructions input")
    box.fill('"THE"  verb')
    expected = stored(kb, 'WHERE HAS SLOT "the" AND HAS SLOT VERB')
    assert expected and sorted(listed(page)) == sorted(expected)
    box.fill("[DET NOUN]")
    assert listed(page) == stored(kb, "MATCHING [DET NOUN]")
    page.locator("#domains input").fill("soup")
    assert page.locator("#domains td:first-child small").all_inner_texts() == ["food"]
    box.fill("(*[no such")
    assert listed(page) == []
    assert page.locator("#constructions [role=status]").inner_text().startswith("None of")


def test_sorting(grammar, visit):
    kb, path = grammar
    rows = {row["construction_id"]: row for row in kb.query("FIND constructions IN g")}
    page = visit(path)
    first = listed(page)
    heading = page.locator("#constructions th", has_text="Bits saved")
    for order in ("descending", "ascending"):
        heading.get_by_role("button").press("Enter")
        savings = [rows[number]["saving"] for number in listed(page)]
        assert savings == pytest.approx(sorted(savings, reverse=order == "descending"))
        assert (heading.get_attribute("aria-sort"), len(savings)) == (order, len(rows))
    heading.click()
    assert listed(page) == first
    page.locator("#domains th", has_text="Typical words").click()
    words = page.locator("#domains td:last-child").all_inner_texts()
    assert len(words) > 1 and words == sorted(words)


def test_everything_works_by_keyboard(grammar, visit):
    kb, path = grammar
    link = kb.query("FIND subsumptions IN g WHERE direct ORDER BY construction_id").rows()[0]
    page = visit(path)

    def tab_to(selector):
        for _ in range(40):
            page.keyboard.press("Tab")
            if page.evaluate("s => document.activeElement.matches(s)", selector):
                return
        pytest.fail(f"Tab does not reach {selector}")

    def focused():
        return page.evaluate("document.activeElement.hash ?? document.activeElement.id")

    tab_to(f"{ROWS} a")
    order = stored(kb, "ORDER BY frequency DESC, construction_id")
    for _ in range(26):
        page.keyboard.press("ArrowDown")
    assert focused() == f"#constructions/{order[26]}"
    page.keyboard.press("/")
    page.keyboard.type(link["name"])
    tab_to(f"{ROWS} a")
    page.keyboard.press("Enter")
    page.locator("#detail .filler").first.wait_for()
    assert focused() == "detail-title"
    tab_to(f"#detail a[href='#constructions/{link['parent_id']}']")
    page.keyboard.press("Enter")
    page.locator("#detail").get_by_text("Less schematic").wait_for()
    page.keyboard.press("Escape")
    page.locator("#detail").wait_for(state="hidden")
    assert focused() == f"#constructions/{link['construction_id']}"
    page.go_back()
    page.locator("#detail").wait_for()


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_text_is_legible_and_kinds_differ_without_colour(grammar, visit, scheme):
    page = visit(grammar[1], "#constructions/1", color_scheme=scheme)

    def is_dark():
        ground = page.evaluate("getComputedStyle(document.body).backgroundColor")
        return int(re.search(r"\d+", ground)[0]) < 128

    assert is_dark() == (scheme == "dark")
    assert page.evaluate("probes.leastContrast()") >= 4.5
    borders = page.locator(".key .slot").evaluate_all(
        "all => all.map(one => getComputedStyle(one).borderBottomStyle)"
    )
    assert len(set(borders)) == len(borders) == 3
    page.locator("#theme").press("Enter")
    assert is_dark() != (scheme == "dark")


def test_ecg_types_link_to_each_other(kb, visit, tmp_path):
    kb.report("builtin:english", output=tmp_path / "e.html")
    page = visit(tmp_path / "e.html")
    lattice = page.locator(".lattice").first
    under_active = lattice.locator("li:has(> a[href='#constructions/Active']) > ul > li > a")
    subcases = ["ActiveMotion", "ActiveTransitive", "CentralActiveDitransitive"]
    assert under_active.all_inner_texts() == subcases
    under_active.last.click()
    page.locator("#detail").get_by_role("link", name="ObjectTransfer").click()
    page.locator("#detail h2", has_text="ObjectTransfer").wait_for()
    assert re.search(
        r"(?s)Own roles.*giver.*Inherited roles.*protagonist", page.inner_text("#detail")
    )


def test_a_hostile_corpus_is_only_ever_text(kb, visit, tmp_path):
    seen = ""
    for path in every_kind_of_page(kb, tmp_path, "h", hostile_treebank()).values():
        page = visit(path)
        seen += page.evaluate("probes.allText()")
        assert page.evaluate("[window.pwned, document.images.length, document.scripts.length]") == [
            None,
            0,
            2,
        ]
    assert [text for text in HOSTILE if text.isprintable() and text not in seen] == []
    assert "a\\x1b]0;b\\u202ec" in seen and not re.search("[\x1b\u202e]", seen)
    page = visit(tmp_path / "h.html", "#words/%E0%A4%A")
    page.locator("#words input").fill("</script>")
    assert page.locator("#words td:first-child").all_inner_texts() == [HOSTILE[0]]


def test_right_to_left_and_chinese(kb, visit, write, tmp_path):
    kb.load(write("c.conllu", clauses(*HEBREW) + clauses(*CHINESE)), name="c")
    kb.load(write("p.cxg", '["הילד" "ראה" NOUN]\n["孩子" "看见" NOUN]\n'), name="p")
    sentences = ["הילד/NOUN ראה/VERB ספר/NOUN", "孩子/NOUN 看见/VERB 书/NOUN"]
    kb.report("p", output=tmp_path / "p.html", corpus="c", sentence=sentences)

    def lefts(locator):
        return [one.bounding_box()["x"] for one in locator.all()[:3]]

    for number, leftward in ((1, True), (2, False)):
        page = visit(tmp_path / "p.html", f"#constructions/{number}")
        for words in (page.locator("#detail .filler"), page.locator(f"#section-{number} svg text")):
            assert len(set(lefts(words))) == 3
            assert lefts(words) == sorted(lefts(words), reverse=leftward)
        slots = lefts(page.locator("#detail h2 .slot"))
        assert slots == sorted(slots)
    assert page.locator("#detail .filler > bdi").first.get_attribute("lang") == "zh"
    page.keyboard.press("Escape")
    for query, number in (("看见", 2), ("רָאָה", 1)):
        page.locator("#constructions input").fill(query)
        assert listed(page) == [number]


def test_no_two_labels_of_a_picture_overlap(kb, visit, tmp_path):
    kb.load("builtin:travel.conllu", name="travel")
    pages = every_kind_of_page(kb, tmp_path, "zh", clauses(*CHINESE))
    pages |= {name: tmp_path / f"{name}.html" for name in ("travel", "ecg")}
    kb.report("travel", output=pages["travel"], sentence=[3, 16, 22])
    kb.report("builtin:english", output=pages["ecg"], sentence="which box did she slide him")
    for path in pages.values():
        page = visit(path)
        assert page.locator("svg text").count() > 10
        assert page.evaluate("probes.misplacedLabels()") == [], path.name
