"""Times berngal beside its peers: speed.py [SECTION...]

No time counts before its answer has been checked against midpoints.csv."""

import csv
import sys
from fractions import Fraction
from statistics import geometric_mean
from typing import Callable, Iterator

from streaming import streaming
from timing import BENCH, BERNGAL, Run, agrees, race, show_table, show_time

with open(BENCH / "problems" / "midpoints.csv", encoding="utf-8") as file:
    MIDPOINTS = {row["problem"]: row for row in csv.DictReader(file)}

PEERS = {
    12: ["gp-taylor", "gp-collocation", "mpmath-shooting", "scipy-bvp"],
    100: ["gp-taylor", "gp-collocation"],
    300: ["gp-taylor", "gp-collocation"],
    1000: ["gp-taylor"],
}
HARDEST = ["varcoef", "cubic", "bratu"]


def ours(problem: str, *options: str, threads: int = 1,
         proof: str = "off") -> list[str]:
    point = MIDPOINTS[problem]["x"] if problem in MIDPOINTS else "1/2"
    return [BERNGAL, "solve", str(BENCH / "problems" / f"{problem}.bvp"),
            "--at", point, "--format", "csv", "--quiet", "--threads",
            str(threads), "--proof", proof, *options]


def our_value(run: Run) -> str:
    return next(csv.DictReader(run.output.splitlines()))["u"]


def check(problem: str, value: str, digits: int, units: int = 1) -> None:
    places = len(value.strip().partition(".")[2])
    if places < digits - 2 or not agrees(value, MIDPOINTS[problem]["u"], units):
        raise SystemExit(f"{problem}: wrong at {digits} digits: {value}")


def digits_rows(digits: int) -> Iterator[list[str]]:
    peers = PEERS[digits]
    ratios: dict[str, list[float]] = {peer: [] for peer in peers}
    for problem in MIDPOINTS:
        mine, *theirs = race(
            ours(problem, "--digits", str(digits)),
            *([str(BENCH / "peers" / peer), problem, str(digits)]
              for peer in peers))
        check(problem, our_value(mine), digits)
        row = [problem, f"{show_time(mine.cpu)}, {mine.mib:.0f} MiB"]
        for peer, run in zip(peers, theirs):
            check(problem, run.output.strip(), digits, units=10)
            ratios[peer].append(run.cpu / mine.cpu)
            row.append(f"{show_time(run.cpu)}, {run.mib:.0f} MiB: "
                       f"**{ratios[peer][-1]:.3g}**")
        yield row
    yield ["geometric mean", "",
           *(f"**{geometric_mean(ratios[peer]):.3g}**" for peer in peers)]


def many_digits() -> None:
    for digits, peers in PEERS.items():
        show_table(f"{digits} digits", ["problem", "berngal", *peers],
                   digits_rows(digits))


def exact_path() -> None:
    mine, peer = race(ours("rational", "--rational", "--degree", "150"),
                      [str(BENCH / "peers" / "gp-exact"), "150"])
    if our_value(mine) != peer.output.strip():
        raise SystemExit("rational: the fractions differ at degree 150")
    [large] = race(ours("rational", "--rational", "--degree", "1000"))
    sys.set_int_max_str_digits(0)
    if abs(Fraction(our_value(large)) - Fraction(peer.output)) > 1e-90:
        raise SystemExit("rational: degree 1000 is far from degree 150")
    show_table("The exact path", ["degree", "berngal", "gp-exact"], [
        ["150", f"{show_time(mine.cpu)}, {mine.mib:.0f} MiB",
         f"{show_time(peer.cpu)}, {peer.mib:.0f} MiB: "
         f"**{peer.cpu / mine.cpu:.3g}**"],
        ["1000", f"{show_time(large.cpu)}, {large.mib:.0f} MiB", ""]])


def degree_row(problem: str) -> list[str]:
    runs = race(*(ours(problem, "--digits", "50", "--degree", degree)
                  for degree in ("200", "2000")))
    for run in runs:
        check(problem, our_value(run), 50)
    return [problem,
            *(f"{show_time(run.cpu)}, {run.mib:.0f} MiB" for run in runs),
            f"**{runs[1].cpu / runs[0].cpu:.3g}**",
            f"**{runs[1].mib / runs[0].mib:.3g}**"]


def high_degree() -> None:
    show_table("Degree 200 to 2000, at 50 digits",
               ["problem", "200", "2000", "time grows", "memory grows"],
               map(degree_row, ["varcoef", "bratu"]))


def threads_row(problem: str) -> list[str]:
    one, two = race(*(ours(problem, "--digits", "1000", threads=threads)
                      for threads in (1, 2)), budget=10)
    check(problem, our_value(one), 1000)
    if one.output != two.output:
        raise SystemExit(f"{problem}: the output depends on the threads")
    return [problem, show_time(one.wall), show_time(two.wall),
            f"**{one.wall / two.wall:.3g}**"]


def two_threads() -> None:
    show_table("Two threads, at 1000 digits (wall time)",
               ["problem", "one", "two", "speed-up"],
               map(threads_row, HARDEST))


def proof_rows() -> Iterator[list[str]]:
    ratios = []
    for problem in MIDPOINTS:
        plain, proven = race(*(ours(problem, "--digits", "100", proof=proof)
                               for proof in ("off", "require")))
        for run in (plain, proven):
            check(problem, our_value(run), 100)
        ratios.append(proven.cpu / plain.cpu)
        yield [problem, show_time(plain.cpu), show_time(proven.cpu),
               f"**{ratios[-1]:.3g}**"]
    yield ["geometric mean", "", "", f"**{geometric_mean(ratios):.3g}**"]


def proof_cost() -> None:
    show_table("The cost of proof, at 100 digits",
               ["problem", "unproven", "proven", "ratio"], proof_rows())


SECTIONS: dict[str, Callable[[], None]] = {
    "digits": many_digits,
    "exact": exact_path,
    "degree": high_degree,
    "threads": two_threads,
    "proof": proof_cost,
    "check": streaming,
}

if __name__ == "__main__":
    if not set(sys.argv[1:]) <= SECTIONS.keys():
        raise SystemExit(f"the sections are: {' '.join(SECTIONS)}")
    for name in sys.argv[1:] or SECTIONS:
        SECTIONS[name]()
