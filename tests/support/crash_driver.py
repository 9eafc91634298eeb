"""Kills forked copies of itself in mid-statement: `crash_driver.py DATABASE TEXT KILLS`.

Forking spares each victim the imports. Prints one line for each kill, and fails on a bad state.
"""

import os
import random
import shutil
import signal
import sys
import time
from contextlib import closing
from pathlib import Path

import gramkb
from gramkb.kb.reporting import SilentReporter
from gramkb.kb.store.database import Store
from gramkb.kb.store.lifecycle import object_tables
from gramkb.schema import migrator

WORK = {
    "load": "LOAD '{text}' AS more",
    "induce": "INDUCE cxg FROM toy AS h WITH slots = 'lex,syn'",
    "drop": "DROP toy WITH cascade = true",
    "replace": "LOAD '{text}' AS toy WITH replace = true",
    "migration": "FIND constructions IN g LIMIT 1",
}
CURRENT = migrator.migrations()
STEP = "ALTER TABLE _store.slots ADD COLUMN x INTEGER; UPDATE _store.token_codes SET misc = 'x'"
LATER = (*CURRENT, migrator.Migration(len(CURRENT) + 1, "later", STEP))


def state(path):
    """A digest of the file's rows, read without writing."""
    with closing(Store(path)) as store, store.inspection(SilentReporter()) as session:
        tables = [*object_tables(session), "migrations", "options", "dependencies", "inputs"]
        parts = [f"SELECT '{t}', count(*), sum(hash(r)) FROM _store.{t} r" for t in tables]
        return (
            session.rows(" UNION ALL ".join(parts) + " ORDER BY 1"),
            session.rows("SELECT object_id, name, size FROM _store.objects ORDER BY 1"),
            session.value("SELECT count(*) FROM duckdb_views() WHERE NOT internal"),
        )


def run(original, path, statement, delay):
    """Run a statement on a fresh copy, killed after the delay or as its log appears."""
    log = Path(f"{path}.wal")
    log.unlink(missing_ok=True)
    shutil.copy(original, path)
    started = time.monotonic()
    if not (child := os.fork()):
        try:
            gramkb.connect(path, reporter=SilentReporter(), threads=1).query(statement)
            os._exit(0)
        finally:
            os._exit(1)
    if delay == "log":
        while not log.exists() and not os.waitid(
            os.P_PID, child, os.WEXITED | os.WNOHANG | os.WNOWAIT
        ):
            time.sleep(0.0005)
        time.sleep(random.uniform(0, 0.02))
    elif delay is not None:
        time.sleep(delay)
    if delay is not None:
        os.kill(child, signal.SIGKILL)
    assert os.waitstatus_to_exitcode(os.waitpid(child, 0)[1]) in (0, -signal.SIGKILL)
    return time.monotonic() - started


def main(original, text, kills):
    path = Path(text).with_name("victim.duckdb")
    with gramkb.connect(original) as warm:
        warm.query(WORK["migration"])
    before = state(original)
    for number, (name, template) in enumerate(WORK.items()):
        migrator.migrations = lambda name=name: LATER if name == "migration" else CURRENT
        statement = template.format(text=text)
        seconds = run(original, path, statement, None)
        after = state(path)
        assert after != before, name
        for kill in range(number, int(kills), len(WORK)):
            delay = random.uniform(0, seconds) if kill % 2 else "log"
            run(original, path, statement, delay)
            logged, found = Path(f"{path}.wal").exists(), state(path)
            assert found in (before, after), (name, delay)
            with gramkb.connect(path) as kb:
                kb.sql("SELECT 1", write=True)
            assert state(path) == (after if name == "migration" else found), (name, delay)
            print(name, "before" if found == before else "after", "log" * logged, flush=True)


if __name__ == "__main__":
    main(*sys.argv[1:])
