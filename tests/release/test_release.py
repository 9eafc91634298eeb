"""What a release wrote still opens, and what it was asked gets the same answers.

Additions are allowed everywhere: views, columns, metrics, options, flags and parameters with a
default. Nothing in a format_N folder is ever recorded again; see record.py.
"""

import contextlib
import json
import lzma
import math
import re
import runpy
import shutil
import tarfile
from functools import cache
from pathlib import Path
from types import SimpleNamespace

import pytest

import gramkb

pytestmark = pytest.mark.slow

HERE = Path(__file__).resolve().parent
RELEASES = sorted(path.name for path in HERE.glob("format_*"))
recorder = SimpleNamespace(**runpy.run_path(str(HERE / "record.py")))

# Times, sizes on disk, paths, versions and the wording of errors.
UNSTEADY = {"created", "seconds", "version", "path", "imported_from", "message", "reason"}
UNSTEADY |= {"bytes", "bytes_before", "bytes_after"}
# Tables whose rows are named by these columns, and may gain rows.
NAMED_ROWS = [("metric",), ("section", "property"), ("name", "option")]
# Views of where an object came from, which a copy need not share.
ORIGINS = {"objects", "grammars", "runs", "run_inputs", "dependencies"}
# As text, these keep their items but not all figures, and a lexicon gains its closed-class words.
TEXT_CHANGES = {"cxg": ("changed",), "ccg": ("changed",), "cll": ("changed", "added")}


@cache
def recorded(release, name):
    if name == "surface":
        return json.loads((HERE / release / "surface.json").read_text("utf-8"))
    return json.loads(lzma.decompress((HERE / release / f"{name}.json.xz").read_bytes()))


def refolded(text):
    """Format 15 folded İ to i and a combining dot, where later ones fold it to i."""
    return text.replace("i\u0307", "i")


def differences(old, new, place="", ignored=UNSTEADY):
    """Each way in which `new` fails to say what `old` said."""
    if isinstance(old, dict) and isinstance(new, dict):
        if {"columns", "rows"} <= old.keys() & new.keys():
            yield from table_differences(old, new, place, ignored)
            return
        for key in old:
            if key not in new:
                yield f"{place}: no {key} in {new!r:.300}"
            elif key not in ignored:
                yield from differences(old[key], new[key], f"{place}: {key}", ignored)
    elif isinstance(old, list) and isinstance(new, list):
        if len(old) != len(new):
            yield f"{place}: {len(old)} items became {len(new)}"
            return
        for number, pair in enumerate(zip(old, new, strict=True)):
            yield from differences(*pair, f"{place}[{number}]", ignored)
    elif not same_value(old, new):
        yield f"{place}: {old!r:.300} became {new!r:.300}"


def same_value(old, new):
    if isinstance(old, str) and isinstance(new, str):
        return refolded(old) == refolded(new)
    if isinstance(old, float) and isinstance(new, float):
        return math.isclose(old, new, rel_tol=1e-6, abs_tol=1e-9) or repr(old) == repr(new)
    return type(old) is type(new) and old == new


def table_differences(old, new, place, ignored):
    columns = old["columns"]
    if [name for name in new["columns"] if name in columns] != columns:
        yield f"{place}: columns {columns} became {new['columns']}"
        return
    before, after = records(old), records(new)
    if naming := next((names for names in NAMED_ROWS if set(names) <= set(columns)), None):
        key = columns[: columns.index(naming[-1]) + 1]
        # `show` lists times and paths as rows.
        before = [row for row in before if is_steady(row, ignored)]
        named = [[row[name] for name in key] for row in before]
        after = [row for row in after if [row[name] for name in key] in named]
    if len(before) != len(after):
        yield f"{place}: {len(before)} rows became {len(after)}"
        return
    for name in columns:
        if name not in ignored:
            cells = [[row[name] for row in rows] for rows in (before, after)]
            if first := next(differences(*cells, f"{place}: {name}", ignored), None):
                yield first


def is_steady(row, ignored):
    return row.get("section") != "input" and row.get("property") not in ignored


def records(table):
    return [dict(zip(table["columns"], row, strict=True)) for row in table["rows"]]


def expect_none(problems):
    if problems := list(problems):
        pytest.fail("\n".join([f"{len(problems)} differences:", *problems[:40]]), pytrace=False)


def replay(kb, release, section):
    steps = recorder.read_script(HERE / release)[section]
    for step, answer in zip(steps, recorded(release, "answers")[section], strict=True):
        yield from differences(answer, recorder.play(kb, step), step)


def unpack_exports(release, folder):
    with tarfile.open(HERE / release / "exports.tar.xz") as archive:
        for member in filter(tarfile.TarInfo.isfile, archive):
            (folder / Path(member.name).name).write_bytes(archive.extractfile(member).read())


@contextlib.contextmanager
def working(release, folder, database=None):
    """A knowledge base in a folder laid out as the recorder's was."""
    shutil.copytree(HERE / release / "inputs", folder / "inputs")
    (folder / "exports").mkdir()
    if database:
        shutil.copy(database, folder / recorder.DATABASE)
    with contextlib.chdir(folder), recorder.connect() as kb:
        yield kb


@pytest.fixture(scope="module", params=RELEASES)
def release(request):
    return request.param


@pytest.fixture(scope="module")
def migrated(release, tmp_path_factory):
    """The released database, once today's code has opened it. Shared: do not change it."""
    path = tmp_path_factory.mktemp("release") / recorder.DATABASE
    path.write_bytes(lzma.decompress((HERE / release / f"{path.name}.xz").read_bytes()))
    with gramkb.connect(path) as kb:
        kb.list()
    return path


@pytest.fixture
def old(release, migrated, tmp_path):
    """A copy of one's own of that database."""
    with working(release, tmp_path, migrated) as kb:
        yield kb


def test_the_released_database_passes_its_check(old):
    assert old.check(recorder.DATABASE).rows() == []


def test_every_view_keeps_its_columns_types_and_rows(release, old):
    def problems(today):
        for name, view in recorded(release, "views").items():
            if name not in today:
                yield f"{name}: the view is gone"
                continue
            yield from differences(view["types"], today[name]["types"], name, ignored=())
            # Times and paths are stored here, so they too must come through.
            yield from differences(view, today[name], name, ignored=())

    expect_none(problems(recorder.views(old)))


@pytest.mark.parametrize("section", ["ask", "ask once"])
def test_the_released_database_gives_the_same_answers(release, old, section):
    expect_none(replay(old, release, section))


def test_objects_made_afresh_give_the_same_answers(release, tmp_path):
    with working(release, tmp_path) as kb:
        expect_none(replay(kb, release, "make"))
        expect_none(replay(kb, release, "ask"))
        today = recorder.views(kb)
    made = {row["name"] for row in records(today["objects"])}
    for name, view in recorded(release, "views").items():
        if name not in ORIGINS:
            rows = [row for row in view["rows"] if row[0] in made]
            expect_none(differences({**view, "rows": rows}, today[name], name))


def test_exports_keep_their_content(release, old, tmp_path):
    (tmp_path / "released").mkdir()
    unpack_exports(release, tmp_path / "released")
    problems = list(replay(old, release, "export"))
    for file in sorted((tmp_path / "released").iterdir()):
        before, after = recorder.content(file), recorder.content(Path("exports", file.name))
        if isinstance(before, dict) and before.get("format") == "gramkb":
            assert after["version"] >= before["version"]
        problems += differences(before, after, file.name, ignored={"version"})
    expect_none(problems)


def test_released_exports_load_as_the_objects_they_came_from(release, old, tmp_path):
    unpack_exports(release, tmp_path / "exports")
    expect_none(replay(old, release, "load"))
    today = recorder.views(old)
    objects = {row["name"]: row for row in records(today["objects"])}

    def rows(view, name, columns=None):
        owner, *others = recorded(release, "views")[view]["columns"]
        others = [column for column in others if column not in ("grammar", "corpus")]
        found = [row for row in records(today[view]) if row[owner] == name]
        return [{column: row[column] for column in columns or others} for row in found]

    def problems(file, copy):
        name, suffix = file.split(".")[0], file.removesuffix(".gz").split(".")[-1]
        kind = objects[name]["kind"]
        if suffix == "json":
            compared = dict.fromkeys(recorded(release, "views").keys() - ORIGINS)
        elif kind == "corpus":
            compared = {
                "conllu": {"tokens": None, "extra_lines": None, "sentences": ["text", "document"]},
                "parquet": {"tokens": None},
                "cdg": {"tokens": ["form", "head", "deprel"]},
                "txt": {"sentences": ["text"]},
            }[suffix]
        elif kind == "parses":
            arcs = [arc for arc in rows("arcs", name) if arc["rank"] == 1 and arc["role"] == "G"]
            # A sentence with no parse is written without heads.
            heads = [token["head"] for token in rows("tokens", copy) if token["head"] is not None]
            yield from differences([arc["head"] for arc in arcs], heads, file)
            return
        else:
            allowed = TEXT_CHANGES.get(objects[name]["formalism"], ())
            changes = [row for row in old.diff(name, copy) if row["change"] not in allowed]
            yield from (f"{file}: {row}" for row in changes)
            return
        for view, columns in compared.items():
            pair = rows(view, name, columns), rows(view, copy, columns)
            yield from differences(*pair, f"{file}: {view}", ignored=())

    steps = recorder.read_script(HERE / release)["load"]
    loads = [re.match(r"LOAD 'exports/(.+?)' AS (\w+)", step).groups() for step in steps]
    expect_none(problem for file, copy in loads for problem in problems(file, copy))


def call_differences(old, new, place):
    """How a call that fitted the old parameters might not fit the new ones."""
    positional = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
    today = {name: (at, kind, default) for at, (name, kind, default) in enumerate(new or [])}
    for at, (name, kind, default) in enumerate(old):
        if kind.startswith("VAR_"):
            fits = kind in [other for _, other, _ in today.values()]
        elif fits := name in today:
            new_at, new_kind, new_default = today.pop(name)
            fits = new_kind in (kind, "POSITIONAL_OR_KEYWORD") and default in (None, new_default)
            fits &= kind not in positional or at == new_at
        if not fits:
            yield f"{place}: parameter {name} is gone or changed"
    for name, (_, kind, default) in today.items():
        if default is None and not kind.startswith("VAR_"):
            yield f"{place}: new parameter {name} needs a default"


def test_the_python_names_are_still_there(release):
    def problems():
        for path, members in recorded(release, "surface")["python"].items():
            if path.count(".") == 1 and path.removeprefix("gramkb.") not in gramkb.__all__:
                yield f"{path} is not in __all__"
            today = recorder.members(recorder.imported(path))
            for name, parameters in members.items():
                if name not in today:
                    yield f"{path}.{name} is gone"
                elif parameters is not None:
                    yield from call_differences(parameters, today[name], f"{path}.{name}")

    expect_none(problems())


def accepts_as_much(old, new):
    numbers = r"a (whole )?number(?: from (\S+) (?:up|to (\S+)))?"
    before, after = re.fullmatch(numbers, old), re.fullmatch(numbers, new)
    if before and after:
        return (
            bool(before[1] or not after[1])
            and float(after[2] or "-inf") <= float(before[2] or "-inf")
            and float(after[3] or "inf") >= float(before[3] or "inf")
        )
    return new == "text" or set(old.split(" | ")) <= set(new.split(" | "))


def test_the_commands_flags_and_options_are_still_there(release):
    def problems(before, today):
        for command, flags in before["flags"].items():
            if lost := set(flags) - set(today["flags"].get(command, ())):
                yield f"gramkb {command} lacks {sorted(lost)}"
        for place, options in before["options"].items():
            for name, option in options.items():
                now = today["options"].get(place, {}).get(name)
                if not (
                    now
                    and now["default"] == option["default"]
                    and accepts_as_much(option["accepts"], now["accepts"])
                ):
                    yield f"{place}: {name}: {option} became {now}"

    expect_none(problems(recorded(release, "surface"), recorder.command_line()))


def test_released_migrations_are_unedited(release):
    checksums = recorded(release, "surface")["migrations"]
    assert len(checksums) == int(release.removeprefix("format_"))
    expect_none(differences(checksums, recorder.migrations()))
