"""Sample synthetic utterances of household.grm, with their frames, from known, skewed parameters.

Usage: python examples/sample_utterances.py FOLDER [COUNT [SEED]]

It writes utterances.txt and frames.csv. The analyzer has no part in it.
"""

import csv
import random
import sys
from pathlib import Path

GRAMMAR = Path(__file__).with_name("household.grm")
EXPRESSED = {
    ("SubjectFirst", "subject"): 0.3,
    ("SubjectFirst", "means"): 0.3,
    ("ObjectFirst", "subject"): 0.7,
    ("Transitive", "object"): 0.9,
    ("Ditransitive", "receiver"): 0.85,
    ("Ditransitive", "object"): 0.6,
}
SERIES, MOST_CLAUSES = 0.4, 3
CLAUSES = {"SubjectFirst": 0.8, "ObjectFirst": 0.2}
SUBJECTS = {"Noun": 0.95, "Possessive": 0.04, "NounWith": 0.01}
OBJECTS = {"Noun": 0.55, "Possessive": 0.4, "NounWith": 0.05}
VERBS = {"Eat": 0.3, "Wash": 0.15, "Hit": 0.05, "Give": 0.4, "Show": 0.1}
NOUNS = {
    "person": ["mother", "child", "aunt"],
    "animal": ["dog", "cat"],
    "food": ["apple", "rice", "peach"],
    "tool": ["spoon", "cloth", "stick"],
    "toy": ["ball", "doll"],
}
ANIMATE = {"person": 0.85, "animal": 0.15}
KINDS = {
    "agent": ANIMATE,
    "recipient": ANIMATE,
    "holder": ANIMATE,
    "instrument": {"tool": 0.9, "toy": 0.1},
    "held": {"toy": 0.6, "food": 0.3, "tool": 0.1},
    "patient": {"food": 0.4, "toy": 0.35, "animal": 0.1, "tool": 0.1, "person": 0.05},
}


class Sampler:
    """Draws derivations from the top down, noting the core arguments as it goes."""

    def __init__(self, seed: int) -> None:
        self._random = random.Random(seed)
        self._arguments: list[tuple[str, str, str]] = []

    def utterance(self) -> tuple[str, list[tuple[str, str, str]]]:
        """Its text, and the frame, role and head word of each expressed argument."""
        self._arguments = []
        clauses = [self._clause()]
        while len(clauses) < MOST_CLAUSES and self._random.random() < SERIES:
            clauses.append(self._clause())
        return " ".join(clauses), self._arguments

    def _clause(self) -> str:
        frame, clause = self._draw(VERBS), self._draw(CLAUSES)
        subject = self._maybe(clause, "subject", frame, "agent")
        if clause == "ObjectFirst":
            words = [*self._phrase(frame, "patient"), *subject, frame.lower()]
            return " ".join(words)
        words = [*subject, frame.lower()]
        if frame in ("Give", "Show"):
            words += self._maybe("Ditransitive", "receiver", frame, "recipient")
            words += self._maybe("Ditransitive", "object", frame, "patient")
        else:
            words += self._maybe("Transitive", "object", frame, "patient")
        if tool := self._maybe(clause, "means", frame, "instrument"):
            words += ["with", *tool]
        return " ".join(words)

    def _draw(self, chances: dict[str, float]) -> str:
        return self._random.choices(list(chances), list(chances.values()))[0]

    def _noun(self, frame: str, role: str) -> str:
        kinds = {"food": 1.0} if (frame, role) == ("Eat", "patient") else KINDS[role]
        noun = self._random.choice(NOUNS[self._draw(kinds)])
        self._arguments.append((frame, role, noun))
        return noun

    def _maybe(self, construction: str, constituent: str, frame: str, role: str) -> list[str]:
        expressed = self._random.random() < EXPRESSED[construction, constituent]
        return self._phrase(frame, role) if expressed else []

    def _phrase(self, frame: str, role: str) -> list[str]:
        head = self._noun(frame, role)
        construction = self._draw(OBJECTS if role == "patient" else SUBJECTS)
        if construction == "Possessive":
            self._arguments.append(("Having", "held", head))
            return [self._noun("Having", "holder"), head]
        if construction == "NounWith":
            self._arguments.append(("Having", "holder", head))
            return [head, "with", *self._phrase("Having", "held")]
        return [head]


def write_sample(folder: Path, count: int = 600, seed: int = 1) -> tuple[Path, Path]:
    """Write the utterances, one to a line, and their annotations; give the two paths."""
    sampler = Sampler(seed)
    sample = [sampler.utterance() for _ in range(count)]
    folder.mkdir(parents=True, exist_ok=True)
    utterances, frames = folder / "utterances.txt", folder / "frames.csv"
    utterances.write_text("".join(f"{text}\n" for text, _ in sample), encoding="utf-8")
    with frames.open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file)
        table.writerow(["sentence_id", "frame", "role", "filler"])
        table.writerows((n, *row) for n, (_, rows) in enumerate(sample, 1) for row in rows)
    return utterances, frames


if __name__ == "__main__":
    if len(sys.argv) < 2:
        sys.exit(__doc__)
    write_sample(Path(sys.argv[1]), *map(int, sys.argv[2:4]))
