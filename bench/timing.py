"""Whole-process measurements, and the Markdown tables that report them."""

import os
import statistics
import subprocess
from dataclasses import dataclass
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Iterable, Sequence

BENCH = Path(__file__).resolve().parent
BERNGAL = os.environ.get("BERNGAL", "./berngal")
MEASURE = os.environ.get("MEASURE", "bench/measure")


@dataclass(frozen=True)
class Run:
    status: int
    output: str
    message: str
    cpu: float
    wall: float
    mib: float


def run_once(command: Sequence[str], text: str = "") -> Run:
    done = subprocess.run([MEASURE, *command], input=text, text=True,
                          capture_output=True, check=False)
    message, _, figures = done.stderr.rstrip().rpartition("\n")
    cpu, wall, kib = map(float, figures.split())
    return Run(done.returncode, done.stdout, message.strip(), cpu, wall,
               kib / 1024)


def race(*commands: Sequence[str], budget: float = 3.0) -> list[Run]:
    """The median run of each command. They take turns, so that a drift in the
    machine's speed touches all alike: 3 to 31 rounds, as the budget allows."""
    runs: list[list[Run]] = [[] for _ in commands]
    spent = 0.0
    while len(runs[0]) < 3 or (spent < budget and len(runs[0]) < 31):
        for command, series in zip(commands, runs):
            run = run_once(command)
            if run.status != 0 or (series and run.output != series[0].output):
                raise SystemExit(f"{' '.join(command)} failed, or changed its "
                                 f"answer: {run.message}")
            series.append(run)
            spent += run.wall
    return [Run(0, series[0].output, series[0].message,
                statistics.median(run.cpu for run in series),
                statistics.median(run.wall for run in series),
                statistics.median(run.mib for run in series))
            for series in runs]


def agrees(printed: str, expected: str, units: int = 1) -> bool:
    """Whether two decimals agree to the last place of the coarser one."""
    places = [Decimal(text).as_tuple().exponent for text in (printed, expected)]
    unit = Fraction(10) ** max(int(place) for place in places)
    return abs(Fraction(printed) - Fraction(expected)) <= units * unit


def show_table(title: str, header: Sequence[str],
               rows: Iterable[Sequence[str]]) -> None:
    print(f"\n### {title}\n")
    print("| " + " | ".join(header) + " |")
    print("|" + "---|" * len(header))
    for row in rows:
        print("| " + " | ".join(row) + " |", flush=True)


def show_time(seconds: float) -> str:
    return f"{seconds:.2f} s" if seconds >= 1 else f"{1e3 * seconds:.3g} ms"
