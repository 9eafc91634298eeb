"""A process's CPU time, divided among the stages of an induction. Needs only Python itself."""

import time
from collections.abc import Iterator
from contextlib import contextmanager

READING = "Reading the text"
VECTORS = "Word embeddings"
CLASSES = "Word classes and domains"
CANDIDATES = "Candidates and association"
SELECTION = "Selecting and storing"
OTHER = "Starting up, and the rest"
STAGES = (READING, VECTORS, CLASSES, CANDIDATES, SELECTION, OTHER)


class StageClock:
    """Charges each moment since the process began to the innermost open stage."""

    def __init__(self) -> None:
        self._seconds = dict.fromkeys(STAGES, 0.0)
        self._open = [OTHER]
        self._charged = 0.0

    @property
    def current(self) -> str:
        """The innermost open stage."""
        return self._open[-1]

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        """Open a stage."""
        self._charge()
        self._open.append(name)
        try:
            yield
        finally:
            self._charge()
            self._open.pop()

    def totals(self) -> dict[str, float]:
        """CPU seconds by stage, so far."""
        self._charge()
        return dict(self._seconds)

    def _charge(self) -> None:
        now = time.process_time()
        self._seconds[self.current] += now - self._charged
        self._charged = now
