"""Spread sentences over the cores, with results that do not depend on how many there are."""

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from ..store.limits import current_limits

Item = TypeVar("Item")
Outcome = TypeVar("Outcome")
_CHUNK = 32


def map_chunks(
    work: Callable[[Sequence[Item]], Outcome], items: Sequence[Item]
) -> Iterator[Outcome]:
    """The outcome of each fixed chunk, in order. The compiled code lets other threads run."""
    chunks = [items[start : start + _CHUNK] for start in range(0, len(items), _CHUNK)]
    if len(chunks) <= 1:
        yield from map(work, chunks)
        return
    pool = ThreadPoolExecutor(current_limits().threads)
    try:
        yield from pool.map(work, chunks)
    finally:
        # On Ctrl-C, wait only for the chunks that have begun.
        pool.shutdown(cancel_futures=True)
