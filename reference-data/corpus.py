"""Rebuilds or verifies the reference tables: corpus.py build|verify [NAME...]

index.csv lists the tables. A row's name, problem, settings, points and source
are given; its status, bounds and command are written by `build`. `verify`
solves each problem again to more digits, and demands that every stored number
lies within one unit of its last place. NAME is the start of a table's name.
"""

import csv
import json
import os
import shlex
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from typing import Any

HERE = Path(__file__).resolve().parent
INDEX = HERE / "index.csv"
BERNGAL = os.path.abspath(os.environ.get("BERNGAL", "berngal"))
DIGITS = 50
MORE_DIGITS = 60
COLUMNS = ["x", "u", "du"]

Row = dict[str, str]


def arguments(entry: Row, digits: int) -> list[str]:
    settings = [word for setting in entry["settings"].split()
                for word in ("--set", setting)]
    return ["solve", entry["problem"], *settings, "--digits", str(digits),
            "--at", ",".join(entry["points"].split())]


def solve(entry: Row, digits: int) -> dict[str, Any]:
    done = subprocess.run(
        [BERNGAL, *arguments(entry, digits), "--format", "json", "--threads",
         "1"], cwd=HERE, capture_output=True, text=True, check=False)
    if done.returncode != 0:
        raise SystemExit(f"{entry['name']}: {done.stderr.strip()}")
    result: dict[str, Any] = json.loads(done.stdout)["results"][0]
    return result


def read_csv(path: Path) -> list[Row]:
    with open(path, encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def write_csv(path: Path, columns: list[str], rows: list[Row]) -> None:
    draft = path.with_suffix(".draft")
    with open(draft, "w", encoding="utf-8", newline="") as file:
        writer = csv.DictWriter(file, columns, extrasaction="ignore",
                                lineterminator="\n")
        writer.writeheader()
        writer.writerows(rows)
    draft.replace(path)


def table_path(entry: Row) -> Path:
    return HERE / "tables" / f"{entry['name']}.csv"


def build(entries: list[Row], index: list[Row]) -> int:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        results = list(pool.map(lambda entry: solve(entry, DIGITS), entries))
    for entry, result in zip(entries, results):
        write_csv(table_path(entry), COLUMNS, result["points"])
        for key in ("status", "error_bound", "du_error_bound"):
            entry[key] = result[key]
        entry["command"] = shlex.join(
            ["berngal", *arguments(entry, DIGITS), "--format", "csv"])
    write_csv(INDEX, list(index[0]), index)
    return 0


def unit(number: str) -> Fraction:
    return Fraction(10) ** int(Decimal(number).as_tuple().exponent)


def find_fault(entry: Row) -> str:
    result = solve(entry, MORE_DIGITS)
    stored = read_csv(table_path(entry))
    if entry["status"] == "proven" and result["status"] != "proven":
        return f"not proven again: {result['reason']}"
    if len(stored) != len(result["points"]):
        return "the table does not hold the points of the index"
    for line, (old, new) in enumerate(zip(stored, result["points"]), 2):
        for column in COLUMNS:
            gap = abs(Fraction(old[column]) - Fraction(new[column]))
            if gap > unit(old[column]):
                return f"line {line}: {old[column]} should be {new[column]}"
    return ""


def verify(entries: list[Row]) -> int:
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        faults = list(pool.map(find_fault, entries))
    for entry, fault in zip(entries, faults):
        if fault:
            print(f"{entry['name']}: {fault}")
    failed = sum(map(bool, faults))
    print(f"corpus: {len(entries) - failed} passed, {failed} failed")
    return 1 if failed else 0


def main(words: list[str]) -> int:
    index = read_csv(INDEX)
    entries = [entry for entry in index
               if entry["name"].startswith(tuple(words[1:]) or "")]
    if not entries or words[:1] not in (["build"], ["verify"]):
        raise SystemExit(__doc__)
    return build(entries, index) if words[0] == "build" else verify(entries)


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
