"""The Cash-Mazzia problems at both eps, beside scipy: hard.py [NAME...]

berngal gets each file without its `exact` line, 30 digits, one thread and 60
seconds. scipy gets a tolerance of 1e-10, and is right if within 1e-6."""

import csv
import json
import re
import statistics
import sys
from dataclasses import dataclass
from pathlib import Path

from timing import BENCH, BERNGAL, agrees, run_once, show_table, show_time

ROOT = BENCH.parent
SECONDS = 60


@dataclass(frozen=True)
class Case:
    name: str
    eps: str
    text: str
    values: dict[str, str]  # u by x


@dataclass(frozen=True)
class Outcome:
    verdict: str
    cpu: float

    @property
    def right(self) -> bool:
        return self.verdict in ("proven", "estimated", "right")


def read_cases(path: Path) -> list[Case]:
    """The case at the file's eps, then the hard one."""
    text = (ROOT / "reference-data/problems/cash" /
            f"{path.stem}.bvp").read_text(encoding="utf-8")
    text = re.sub(r"(?m)^exact =.*\n", "", text)
    values: dict[str, dict[str, str]] = {}
    with open(path, encoding="utf-8") as file:
        for row in csv.DictReader(file):
            values.setdefault(row["eps"], {})[row["x"]] = row["u"]
    return [Case(path.stem, eps, re.sub(r"(?m)^eps =.*", f"eps = {eps}", text),
                 points) for eps, points in values.items()]


def try_berngal(case: Case) -> Outcome:
    run = run_once([BERNGAL, "solve", "-", "--at", ",".join(case.values),
                    "--format", "json", "--threads", "1", "--time-limit",
                    str(SECONDS)], case.text)
    if run.status != 0:
        return Outcome("refused", run.cpu)
    result = json.loads(run.output)["results"][0]
    right = all(agrees(point["u"], value) for point, value
                in zip(result["points"], case.values.values(), strict=True))
    return Outcome(result["status"] if right else "WRONG", run.cpu)


def try_scipy(case: Case) -> Outcome:
    run = run_once([str(BENCH / "peers/scipy-file"), *case.values], case.text)
    if run.status != 0:
        return Outcome("failed", run.cpu)
    right = all(abs(float(found) - float(value)) < 1e-6 for found, value
                in zip(run.output.split(), case.values.values(), strict=True))
    return Outcome("right" if right else "other answer", run.cpu)


def summary(solver: str, outcomes: list[Outcome]) -> list[str]:
    times = [outcome.cpu for outcome in outcomes if outcome.right] or [0.0]
    verdicts = [outcome.verdict for outcome in outcomes]
    return [solver, str(sum(outcome.right for outcome in outcomes)),
            str(verdicts.count("proven")),
            str(verdicts.count("WRONG") + verdicts.count("other answer")),
            show_time(statistics.median(times)), show_time(max(times))]


def report(title: str, cases: list[Case]) -> bool:
    """Returns whether berngal was never wrong."""
    ours = [try_berngal(case) for case in cases]
    theirs = [try_scipy(case) for case in cases]
    show_table(title, ["problem", "eps", "berngal", "scipy"], (
        [case.name, case.eps, *(f"{outcome.verdict}, {show_time(outcome.cpu)}"
                                for outcome in pair)]
        for case, *pair in zip(cases, ours, theirs)))
    show_table(f"{title}: counts of {len(cases)}",
               ["solver", "right", "proven", "other answer", "median time",
                "longest"],
               [summary("berngal", ours), summary("scipy", theirs)])
    return all(outcome.verdict != "WRONG" for outcome in ours)


def main(names: list[str]) -> int:
    paths = sorted((ROOT / "tests/cases/cash").glob("t*.csv"))
    pairs = [read_cases(path) for path in paths
             if not names or path.stem in names]
    sound = [report(title, [pair[level] for pair in pairs])
             for level, title in enumerate(["The file's eps", "The hard eps"])]
    return 0 if all(sound) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
