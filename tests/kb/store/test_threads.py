import contextvars
import threading
from concurrent.futures import ThreadPoolExecutor

import pyarrow as pa
import pytest

import gramkb
from gramkb.kb.reporting import Reporter
from gramkb.kb.store.limits import Limits


class Pausing(Reporter):
    """Holds the first statement inside its transaction, to give another thread its chance."""

    def __init__(self):
        self.inside, self.go_on = threading.Event(), threading.Event()

    def task(self, description, total=None):
        if not self.inside.is_set():
            self.inside.set()
            self.go_on.wait(0.5)
        return super().task(description, total)


@pytest.mark.parametrize("place", [":memory:", "kb.duckdb"])
def test_threads_that_load_at_once_each_get_their_own_corpus(place, write, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    words = ["one", "two", "three"]
    start = threading.Barrier(len(words))
    with gramkb.connect(place, reporter=Pausing()) as kb, ThreadPoolExecutor(3) as pool:

        def load(word):
            path = write(f"{word}.pos", f"{word}/CD")
            start.wait()
            kb.query(f"LOAD '{path}' AS {word} WITH format = tagged")

        list(pool.map(load, words))
        kb.drop("one")
        rows = kb.sql("SELECT corpus, form FROM tokens ORDER BY ALL").rows()
        assert rows == [{"corpus": word, "form": word} for word in ("three", "two")]


def test_closing_waits_for_a_statement_and_later_ones_find_no_empty_database(write):
    reporter = Pausing()
    kb = gramkb.connect(":memory:", reporter=reporter)
    later = kb.results("FIND corpora")
    with ThreadPoolExecutor(1) as pool:
        loading = pool.submit(kb.load, write("a.pos", "a/DT"), format="tagged")
        reporter.inside.wait()
        kb.close()
        assert len(loading.result()) == 1
    with pytest.raises(gramkb.Error, match="is closed"):
        next(later)


def test_statements_that_overlap_give_arrow_its_threads_back():
    before = pa.cpu_count()
    first, second = [(contextvars.Context(), Limits(before + n).applied()) for n in (1, 2)]
    for context, block in (first, second):
        context.run(block.__enter__)
    first[0].run(first[1].__exit__, None, None, None)
    assert pa.cpu_count() == before + 2
    second[0].run(second[1].__exit__, None, None, None)
    assert pa.cpu_count() == before
