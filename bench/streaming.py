"""How `check` grows with the rows of its file, beside numpy's reader."""

import json
import math
import sys
import tempfile
from pathlib import Path

from timing import BERNGAL, race, show_table, show_time

PROBLEM = "u'' + u = 0; u(0) = 0; u(1) = sin(1)"
PEER = ("import sys, numpy; x, u = numpy.loadtxt(sys.argv[1]).T; "
        "print(abs(u - numpy.sin(x)).max())")


def measure(rows: int) -> list[str]:
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "values.txt")
        with open(path, "w", encoding="ascii") as file:
            for x in (j / (rows - 1) for j in range(rows)):
                print(x, math.sin(x) + 1e-9, file=file)
        mine, peer = race(
            [BERNGAL, "check", "-e", PROBLEM, str(path), "--format", "json"],
            [sys.executable, "-c", PEER, str(path)])
    result = json.loads(mine.output)["results"][0]
    if result["rows"] != rows or not math.isclose(
            float(result["max_error"]), float(peer.output), rel_tol=1e-4):
        raise SystemExit(f"the reports differ at {rows} rows")
    return [str(rows), f"{show_time(mine.cpu)}, {mine.mib:.0f} MiB",
            f"{1e6 * mine.cpu / rows:.1f}",
            f"{show_time(peer.cpu)}, {peer.mib:.0f} MiB: "
            f"**{peer.cpu / mine.cpu:.2g}**"]


def streaming() -> None:
    show_table("`check` by the number of rows",
               ["rows", "berngal", "microseconds a row", "numpy, in doubles"],
               map(measure, [10 ** 4, 10 ** 5, 10 ** 6]))
