"""The recipe of docs/sweeps.md, stopped midway and resumed."""

import os
import re
import shutil
import signal
import subprocess
import tempfile
import time
import unittest
from pathlib import Path

from support.cases import BERNGAL, ROOT, berngal

PAGE = (ROOT / "docs/sweeps.md").read_text()


def shown(start):
    return re.search(rf"(?m)^\$ ({start}(?:.*\\\n)*.*)", PAGE)[1]


class Failures(unittest.TestCase):
    def test_the_last_attempt_counts_and_so_does_a_signal(self):
        attempts = [(1, 0, 0), (2, 3, 0), (10, 3, 0), (3, 0, 9), (4, 3, 0),
                    (2, 0, 0), (4, 2, 0)]
        lines = [f"{job}\t:\t0\t0\t0\t0\t{status}\t{killer}\tberngal\n"
                 for job, status, killer in attempts]
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "sweep.log").write_text(
                "Seq\tHost\tStarttime\tJobRuntime\tSend\tReceive\tExitval\t"
                "Signal\tCommand\n" + "".join(lines))
            listed = subprocess.check_output(shown("awk"), shell=True,
                                             cwd=folder, text=True)
        self.assertEqual(listed, lines[3] + lines[6] + lines[2])


@unittest.skipUnless(shutil.which("parallel"), "GNU Parallel is missing")
class Sweep(unittest.TestCase):
    def test_nothing_is_lost_or_repeated(self):
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder)
        (folder / "berngal").symlink_to(os.path.abspath(BERNGAL))
        (folder / "reference-data").symlink_to(ROOT / "reference-data")
        values = [f"{k}/20" for k in range(1, 61)]
        (folder / "values").write_text("\n".join(values) + "\n")
        tables, log = folder / "tables", folder / "sweep.log"
        tables.mkdir()
        recipe = ["bash", "-c", "exec " + shown("parallel --joblog")]
        setting = {"cwd": folder, "env": {
            **os.environ, "HOME": str(folder),
            "PATH": f"{folder}:{os.environ['PATH']}"}}

        # With SIGHUP, GNU Parallel lets the running jobs end, and stops.
        with subprocess.Popen(recipe, **setting) as first:
            while first.poll() is None and len(list(tables.iterdir())) < 4:
                time.sleep(0.005)
            first.send_signal(signal.SIGHUP)
        early = {path: path.stat().st_ino for path in tables.iterdir()}
        self.assertTrue(0 < len(early) < len(values))

        subprocess.run(recipe, check=True, **setting)
        jobs = [line.split("\t") for line in log.read_text().splitlines()[1:]]
        self.assertEqual(sorted(int(job[0]) for job in jobs),
                         list(range(1, len(values) + 1)))
        self.assertEqual({path: path.stat().st_ino for path in early}, early)
        self.assertEqual(len(list(tables.iterdir())), len(values))
        for number in (1, len(early), len(early) + 1, len(values)):
            self.assertEqual((tables / f"{number}.json").read_text(), berngal(
                "solve", "reference-data/problems/classic/bratu-lower.bvp",
                "--set", f"lambda={values[number - 1]}", "-d", 50, "-f", "json",
                cwd=folder).stdout)


if __name__ == "__main__":
    unittest.main()
