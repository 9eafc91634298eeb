"""A worker that runs our SQL on Spark, with each table as Parquet in a staging folder."""

import os
import shutil
import tempfile
import warnings
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import ExitStack, contextmanager
from importlib.util import find_spec
from itertools import count
from pathlib import Path
from typing import Any

import pyarrow as pa

from ..errors import Error, QueryError
from ..reporting import Reporter
from .session import Row, Session
from .spelling import typed_path
from .temporary import temporary_folder

DEFAULT_MASTER = "local[*]"
_LOOPBACK = "127.0.0.1"
_PAGE_ROWS = 1_000_000
_NEEDS_JAVA = "Install Java 17 or 21 (apt install default-jre-headless), or set JAVA_HOME to it."


class SparkWorker:
    """Takes statements in DuckDB's dialect. Writing each step out keeps Spark's plans short."""

    def __init__(self, spark: Any, folder: Path, reporter: Reporter) -> None:
        self.reporter = reporter
        self._spark = spark
        self._folders = (folder / str(number) for number in count())
        self._tables: dict[str, Path] = {}

    def rows(self, sql: str) -> list[Row]:
        """A small result, as tuples."""
        return [tuple(row) for row in self._frame(sql).collect()]

    def value(self, sql: str) -> Any:
        """The first column of the first row, or None."""
        rows = self.rows(sql)
        return rows[0][0] if rows else None

    def step(self, name: str, select: str) -> None:
        """Keep a query's rows as a table."""
        frame, folder = self._frame(select), next(self._folders)
        frame.write.parquet(_address(folder))
        self._adopt(name, folder, self._spark.read.schema(frame.schema))

    def keep(self, name: str, columns: Mapping[str, Any] | pa.Table) -> None:
        """Keep columns from Python as a table."""
        table = columns if isinstance(columns, pa.Table) else pa.table(columns)
        self._stage(name, table.schema, table.to_batches(_PAGE_ROWS))

    def discard(self, *names: str) -> None:
        """Delete tables, and their files."""
        for name in names:
            if folder := self._tables.pop(name, None):
                self._spark.catalog.dropTempView(name)
                shutil.rmtree(folder)

    def send(self, session: Session, name: str) -> None:
        """Copy a table from the database, a bounded page at a time."""
        pages = pa.RecordBatchReader.from_stream(session.connection.sql(f"FROM {name}"))
        self._stage(name, pages.schema, pages)

    def fetch(self, name: str) -> pa.Table:
        """A whole table, in no particular order."""
        import pyarrow.parquet

        # The metadata holds a schema, which Spark would trust even after columns are added.
        return pyarrow.parquet.read_table(self._tables[name]).replace_schema_metadata()

    def attach(self, name: str, files: Sequence[Path]) -> None:
        """Make a table of Parquet files where they lie. They are only ever read."""
        self._spark.read.parquet(*map(_pattern, files)).createOrReplaceTempView(name)

    def _frame(self, sql: str) -> Any:
        import sqlglot

        # Names are quoted, since some, such as `stream`, are keywords to Spark.
        [statement] = sqlglot.transpile(sql, read="duckdb", write="spark", identify=True)
        return self._spark.sql(statement)

    def _stage(self, name: str, schema: pa.Schema, pages: Iterable[pa.RecordBatch]) -> None:
        import pyarrow.parquet

        folder = next(self._folders)
        folder.mkdir()
        with pyarrow.parquet.ParquetWriter(folder / "rows.parquet", schema) as writer:
            for page in pages:
                writer.write_batch(page)
        self._adopt(name, folder, self._spark.read)

    def _adopt(self, name: str, folder: Path, reader: Any) -> None:
        self.discard(name)
        reader.parquet(_pattern(folder)).createOrReplaceTempView(name)
        self._tables[name] = folder


def check_spark(master: str | None, staging: str | None) -> None:
    """Refuse, before any long work, a run that could not start."""
    if find_spec("pyspark") is None:
        raise Error("engine = spark needs PySpark: pip install 'gramkb[spark]'")
    home = os.environ.get("JAVA_HOME")
    if not shutil.which("java", path=str(Path(home, "bin")) if home else None):
        where = f"in JAVA_HOME, {home}" if home else "on the PATH"
        raise Error(f"engine = spark found no Java {where}. {_NEEDS_JAVA}")
    if staging is None and not _is_local(master or DEFAULT_MASTER):
        raise QueryError(
            f"master = {master} is not local, so add staging = 'a folder that every node mounts'."
        )
    if staging is not None and "://" in staging:
        raise QueryError("Option staging takes a folder, not an address: mount the storage first.")


@contextmanager
def spark_session(master: str | None) -> Iterator[Any]:
    """The program's running Spark session, or else a new one that ends with the block."""
    from pyspark.errors import PySparkRuntimeError
    from pyspark.sql import SparkSession

    if (running := SparkSession.getActiveSession()) is not None:
        if master not in (None, theirs := running.sparkContext.master):
            raise QueryError(f"Spark is already running on {theirs}. Stop it, or leave out master.")
        # Its own views, so that the program's are left alone.
        yield running.newSession()
        return
    master = master or DEFAULT_MASTER
    settings = {
        "spark.ui.enabled": "false",
        "spark.ui.showConsoleProgress": "false",
        "spark.log.level": "OFF",
    }
    if _is_local(master):
        settings |= {
            "spark.driver.bindAddress": _LOOPBACK,
            "spark.driver.host": _LOOPBACK,
            "spark.sql.shuffle.partitions": str(4 * (os.cpu_count() or 1)),
        }
    try:
        spark = SparkSession.Builder().appName("gramkb").master(master)
        started = spark.config(map=dict(settings)).getOrCreate()
    except PySparkRuntimeError as error:
        raise Error(f"Spark did not start ({_cause(error)}) {_NEEDS_JAVA}") from error
    try:
        yield started
    finally:
        started.stop()


@contextmanager
def spark_worker(
    master: str | None, staging: str | None, reporter: Reporter
) -> Iterator[SparkWorker]:
    """A worker whose files lie in a new folder under `staging`, and go when the block ends."""
    check_spark(master, staging)
    from py4j.protocol import Py4JError
    from pyspark.errors import PySparkException

    with warnings.catch_warnings(), ExitStack() as stack:
        # No data passes through pandas here.
        warnings.filterwarnings("ignore", "PySpark does not yet fully support pandas")
        try:
            folder = stack.enter_context(_staging_folder(staging))
            yield SparkWorker(stack.enter_context(spark_session(master)), folder, reporter)
        except (Py4JError, PySparkException) as error:
            raise Error(f"Spark failed: {_cause(error)}") from error
        except OSError as error:
            place = staging or tempfile.gettempdir()
            raise Error(f"Cannot stage files in {place}: {error.strerror or error}.") from error


@contextmanager
def _staging_folder(staging: str | None) -> Iterator[Path]:
    parent = None if staging is None else typed_path(staging).resolve()
    if parent:
        parent.mkdir(parents=True, exist_ok=True)
    with temporary_folder(parent=parent) as folder:
        if parent:
            # Executors may run as another user, whom the shared folder already admits.
            shutil.copymode(parent, folder)
        yield folder


def _is_local(master: str) -> bool:
    return master.partition("[")[0] == "local"


def _address(path: Path) -> str:
    """With its scheme, since a cluster's default file system is often HDFS."""
    return f"file://{path.resolve().as_posix()}"


def _pattern(path: Path) -> str:
    """Spark reads every path as a glob."""
    return "".join(f"\\{c}" if c in "\\*?[]{}" else c for c in _address(path))


def _cause(error: Exception) -> str:
    return str(getattr(error, "java_exception", error)).strip().partition("\n")[0]
