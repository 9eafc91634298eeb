"""A corpus that stays in its Parquet files."""

from dataclasses import dataclass
from pathlib import Path


@dataclass(frozen=True)
class ExternalCorpus:
    """Files with a row for each token, of which the knowledge base holds only a sample."""

    name: str
    files: tuple[Path, ...]
    columns: tuple[str, ...]
    sentences: int
