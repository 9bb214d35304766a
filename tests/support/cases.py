"""Solving problem text with the command, and judging the printed digits."""

import csv
import json
import os
import re
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

ROOT = Path(os.environ.get("top_srcdir", Path(__file__).parents[2]))
BERNGAL = os.environ.get("BERNGAL", "berngal")


def run(text, *options):
    return berngal("solve", "-", "--format", "json", *options, input=text)


def berngal(*arguments, **options):
    return subprocess.run(
        [BERNGAL, *map(str, arguments)], capture_output=True, check=False,
        **{"encoding": "utf-8", **options})


def report(command, text, *options):
    done = berngal(command, "-e", text, "--format", "json", *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)


def read_rows(path):
    with open(path, encoding="utf-8") as file:
        return list(csv.DictReader(file))


def example(number):
    path = ROOT / f"reference-data/problems/paper/example{number}.bvp"
    return path.read_text()


def solve(text, *options):
    done = run(text, *options)
    assert done.returncode == 0, done.stderr
    return json.loads(done.stdout)["results"][0]


def without_exact(text):
    return re.sub(r"(?m)(^|;) *exact =[^;\n]*", "", text)


def unit(number):
    return Fraction(10) ** Decimal(number).as_tuple().exponent


def assert_digits(printed, truth):
    """`truth` has more places, or else its own last one is allowed for."""
    gap = abs(Fraction(printed) - Fraction(truth))
    assert gap <= max(unit(printed), unit(truth)), f"{printed} is not {truth}"
