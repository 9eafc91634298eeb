"""WHERE and ORDER BY mean what they mean in plain SQL, and comments mean nothing."""

import pytest
from samples import column

import gramkb
from gramkb.cli.shell import Shell, is_complete
from gramkb.kb.patterns.parser import parse_pattern
from gramkb.queries.language.parser import parse_script
from gramkb.queries.language.variables import substitute

CONDITIONS = r"""
form ~ 'he'
form !~ 'he'
form ~~ 'h%' OR form ~~* 'T%' AND form !~~ '%n'
form ~~~ '?he' OR form GLOB 'h*'
form ^@ 'th'
form SIMILAR TO 'he' OR form NOT SIMILAR TO '.*e.*'
form LIKE 'a$%%' ESCAPE '$'
regexp_full_match(form, 'he') OR regexp_matches(form, 'N$', 'i')
regexp_extract(form, '(h)(e)', 2) = 'e' AND regexp_replace(form, 'e', '') <> 'h'
position / 2 = 1.5 OR position // 2 = 2
position ** 2 = 4 OR 2 ^ position = 8
-position ^ 2 > 4
position & 1 = 1 AND position << 1 > 2 AND xor(position, 1) > 0
@(position - 3) = 1
factorial(position::INT) = 6
log(position) > 0.5 OR log(2, position) = 1
form[1] = 't' AND form[2:] = 'he' OR form[-1] = 'n'
form.upper().starts_with('T')
len(list_filter(string_split(form, ''), lambda c: c = 'e')) = 1
[c FOR c IN string_split(form, '') IF c = 'h'] = ['h']
[form] && ['he', 'x'] OR [form] <@ ['the']
form IN ['he', 'the'] OR 'en' IN form
form = ANY (['he']) OR position > ALL (SELECT 4)
{'a': form}.a = 'he' OR struct_pack(a := position).a = 1
MAP {'he': 1}[form] = 1
form COLLATE NOCASE = 'THE'
lemma ISNULL AND form NOTNULL AND lemma IS DISTINCT FROM form
NOT form = 'he' IS TRUE
concat(lemma, form) = 'he' OR greatest(lemma, form) = 'the'
form = E'\x68e' OR form = e'it\'s; limit'
form = $$he$$ OR form = $q$it's; limit$q$
position = 0_2
TRY_CAST(form AS INT) IS NULL AND TRY(form::INT) IS NULL AND position < 3
'2020-01-01'::TIMESTAMP WITH TIME ZONE IS NOT NULL AND position = 1
date_diff('day', DATE '2020-01-01', DATE '2020-01-01' + position::INT) = 2
strftime(DATE '2020-01-01' + position::INT, '%-d') = '3'
position('h' IN form) = 2 AND substring(form FROM 2 FOR 1) = 'h' AND left(form, 1) = 't'
COLUMNS('^form$') = 'he'
#3 = 2
form IN (FROM tokens SELECT form WHERE form ~ 'he' ORDER BY ALL LIMIT 1)
form = '/* he */' OR form = '-- he' OR position = 1
form /* limit */ = /* it's; /* with */ "a" $b */ 'he'
""".strip().splitlines()
ORDERINGS = [
    "ALL", "all DESC", "ALL DESC NULLS FIRST", "*", "3 DESC", "4, 3 DESC", "form ~ 'he', position",
    "nullif(form, 'he') NULLS FIRST", "nullif(form, 'he') DESC", "form COLLATE NOCASE DESC",
    "COLUMNS('form|position') DESC", "form /* offset */ DESC",
]  # fmt: skip


@pytest.fixture(scope="module")
def words(tmp_path_factory):
    path = tmp_path_factory.mktemp("words") / "words.pos"
    path.write_text("the/DT he/PRP Then/RB a%b/a/*b hen/NN do/do* I'm/ppss+bem")
    with gramkb.connect(":memory:") as kb:
        kb.load(path, format="tagged")
        yield kb


@pytest.mark.parametrize("condition", CONDITIONS)
def test_a_condition_picks_the_rows_that_plain_sql_does(words, condition):
    expected = words.sql(f"FROM tokens WHERE {condition} ORDER BY position").rows()
    assert words.query(f"FIND tokens IN words WHERE {condition}").rows() == expected


@pytest.mark.parametrize("keys", ORDERINGS)
def test_an_ordering_is_that_of_plain_sql(words, keys):
    expected = words.sql(f"FROM tokens ORDER BY {keys}").rows()
    assert words.query(f"FIND tokens ORDER BY {keys}").rows() == expected


def test_examples_are_ordered_by_all(words):
    found = words.query("FIND examples OF [_] WHERE left /* ( */ <> '' ORDER BY ALL DESC LIMIT 2")
    assert column(found, "position") == [7, 6]


@pytest.mark.parametrize("condition", ["form RLIKE '^he$'", "nvl(lemma, form) = 'he'"])
def test_other_dialects_are_translated_where_duckdb_has_no_reading(words, condition):
    assert column(words.query(f"FIND tokens WHERE {condition}"), "form") == ["he"]


def test_a_translation_never_changes_what_a_tilde_means(words):
    with pytest.raises(gramkb.Error, match="nvl"):
        words.query("FIND tokens WHERE nvl(lemma, form) ~ 'he'")


@pytest.mark.parametrize("table", ["_store.objects", "read_csv('a.csv')", "'a.csv'"])
def test_syntax_that_only_duckdb_knows_still_reads_only_the_views(words, table):
    with pytest.raises(gramkb.Error, match="can read the public views"):
        words.query(f"FIND tokens WHERE position! > 1 AND EXISTS (FROM {table})")


def test_a_comment_may_stand_between_any_two_words():
    script = """FIND constructions IN g MATCHING [ "a" NOUN ] ORDER BY HAS SLOT lex LIMIT 1 ;
        FIND slots WHERE SLOT 1 IS NOT `x` ; LOAD 'a/*.txt' AS a WITH members = '*/b' , seed = 1"""
    comment = """ /* limit; it's "$x` \n -- /* ] */ */ """
    commented = comment.join(["", *script.split(), ""])
    first, second, load = parse_script(substitute(commented, {}, None))
    plain = parse_script(script)
    assert (first.matching, first.order.tests) == (plain[0].matching, plain[0].order.tests)
    assert (first.limit, second.where.tests, load) == (1, plain[1].where.tests, plain[2])


@pytest.mark.parametrize("pattern", ["[do* ppss+bem]", "[a/*b c*/d]", "[/* *]", '["/*" `*/`]'])
def test_tags_keep_their_slashes_and_stars(pattern):
    text = substitute(f"FIND examples OF {pattern} LIMIT $n", {"n": "2"}, None)
    [find] = parse_script(text)
    assert (find.of, find.limit) == (parse_pattern(pattern), 2)


def test_an_unclosed_comment_is_an_error(words):
    with pytest.raises(gramkb.Error, match="line 2, column 1: this comment is never closed"):
        words.query("FIND tokens;\n/* DROP words")


@pytest.mark.parametrize("quoted", ["'$v'", "e'$v'", "$$${v}$$"])
def test_a_variable_is_data_in_every_kind_of_quotes(words, quoted):
    found = words.query(f"FIND tokens WHERE {quoted} = '\\''$$' || ' /*'", {"v": "\\'$$ /*"})
    assert len(found) == 7


def test_variables_fill_parts_of_names_and_slots():
    text = 'FIND slots IN a_${n}${n} WHERE SLOT $n IS "$w" AND "$w"'
    filled = 'FIND slots IN a_11 WHERE SLOT 1 IS "\\"" AND """"'
    assert substitute(text, {"n": "1", "w": '"'}, None) == filled


def test_the_shell_reads_past_comments(words, capsys):
    assert not is_complete("FIND tokens /* ;") and not is_complete("/* a\n")
    assert is_complete("FIND tokens /* it's */; /* done */")
    shell = Shell(words, "csv")
    for entry in ("/* nothing */", "/* it's */ SELECT 42 AS n;", "list /* all */"):
        shell.run(entry)
    assert not shell.failed and "42" in capsys.readouterr().out
    shell.run("/* never closed")
    assert shell.failed
