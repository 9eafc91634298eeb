"""How the sentences of a corpus fared with a dependency parser."""

from collections import Counter

from ...patterns.statistics import share
from ...reporting import Reporter
from .model import Analysis


class Totals:
    """Counts analyses as they pass."""

    def __init__(self) -> None:
        self.counts: Counter[str] = Counter()
        self._limits: Counter[str] = Counter()

    def add(self, analysis: Analysis) -> None:
        """Count one sentence."""
        parsed = analysis.status == "parsed"
        self.counts.update(
            sentences=1, tokens=analysis.tokens, parsed=int(parsed), parses=analysis.count,
            capped=int(analysis.capped), limited=int(analysis.limit is not None),
            with_tree=int(bool(analysis.parses)),
            backed_off=int(bool(analysis.parses) and not parsed),
        )  # fmt: skip
        if analysis.limit:
            self._limits[analysis.limit] += 1

    def metrics(self, *further_shares: str) -> dict[str, float | None]:
        """The sentences and tokens, and shares of the sentences."""
        total = self.counts["sentences"]
        shares = ("parsed", "limited", "with_tree", *further_shares)
        return {"sentences": total, "tokens": self.counts["tokens"]} | {
            name: share(self.counts[name], total) for name in shares
        }

    def note_limits(self, reporter: Reporter) -> None:
        """Say how many sentences reached each limit."""
        for limit, count in sorted(self._limits.items()):
            reporter.note(
                f"{count} of {self.counts['sentences']} sentences reached {limit}, and may have"
                " parses not found."
            )
