"""Solving problem text with the command, and judging the printed digits."""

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
    return subprocess.run(
        [BERNGAL, "solve", "-", "--format", "json", *options], input=text,
        capture_output=True, text=True, check=False)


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
