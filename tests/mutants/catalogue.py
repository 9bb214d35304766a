"""Reads list.txt, and applies its mutants to copies of the sources."""

import re
from pathlib import Path
from typing import NamedTuple

ROOT = Path(__file__).resolve().parents[2]
ENTRY = re.compile(r"(?P<lemma>(?:Lemma|Theorem) \d+): (?P<dropped>[^\n]+)\n"
                   r"file +(?P<file>\S+)\n"
                   r"old +(?P<old>.+)\n"
                   r"new\b *(?P<new>.*)\n"
                   r"test +(?P<program>\S+) +(?P<case>\w+)", re.DOTALL)


class Mutant(NamedTuple):
    lemma: str
    dropped: str
    file: str
    old: str
    new: str
    program: str
    case: str

    def __str__(self):
        return f"{self.lemma}: {self.dropped}"

    def apply(self):
        """The file's mutated text. Raises ValueError unless `old` occurs once."""
        tokens = map(re.escape, re.findall(r"\w+|\S", self.old))
        outside_words = r"(?!(?<=\w)\w)"
        pattern = outside_words + r"\s*".join(tokens) + outside_words
        text, count = re.subn(pattern, lambda _: self.new, read(self.file))
        if count != 1:
            raise ValueError(f"its old text occurs {count} times in {self.file}")
        return text


def read(path):
    return (ROOT / path).read_text(encoding="utf-8")


def mutants():
    text = re.sub(r"(?m)^#.*\n", "", read("tests/mutants/list.txt"))
    for paragraph in re.split(r"\n{2,}", text.strip()):
        entry = ENTRY.fullmatch(paragraph)
        if entry is None or paragraph.count("\nfile ") != 1:
            raise ValueError(f"list.txt has a malformed entry:\n{paragraph}")
        yield Mutant(**entry.groupdict())
