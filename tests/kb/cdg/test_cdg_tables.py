import re
import runpy

from conftest import ROOT


def test_the_script_gives_every_table_and_figure(data, write, capsys):
    sentences = (data / "ud" / "en_atis-ud-dev.conllu").read_text(encoding="utf-8").split("\n\n")
    corpus = str(write("few.conllu", "\n\n".join(sentences[:12]) + "\n\n"))
    main = runpy.run_path(str(ROOT / "examples" / "cdg_tables.py"))["main"]
    # Eight of the sixty grammars are enough to fill every table.
    script = main.__globals__
    script["METHODS"] = ("full", "direct")
    script["RELAXATIONS"] = {name: script["RELAXATIONS"][name] for name in ("original", "governor")}
    main(corpus, corpus)
    printed = capsys.readouterr().out
    titles = {f"Table {n}" for n in (1, 2, 3)} | {f"Figure {n}" for n in range(2, 7)}
    assert set(re.findall(r"(?m)^(\w+ \d):", printed)) == titles
    sizes = {
        name: (int(plain.replace(",", "")), int(expanded.replace(",", "")))
        for name, plain, expanded in re.findall(r"(?m)^(\w+) +([\d,]+) +([\d,]+) +\S+%", printed)
    }
    assert sizes["direct"][0] < sizes["full"][0] < sizes["full"][1]
    # The test sentences are the training sentences, so all are licensed and parsed.
    assert re.search(r"(?m)^full( +1(\.0+)?){4}$", printed)
