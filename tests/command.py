"""The command's manners: formats, files, signals, limits and the terminal."""

import csv
import json
import os
import pty
import re
import resource
import shlex
import shutil
import signal
import subprocess
import sys
import tempfile
import time
import unittest
from fractions import Fraction
from pathlib import Path
from xml.etree import ElementTree

from support import rational
from support.cases import BERNGAL, ROOT, berngal, example, report, solve

SINE = "u'' + u = 0; u(0) = 0; u(pi/2) = 1"
ENDLESS = ["solve", "-e", "u'' + exp(u) = 0; u(0) = u(1) = 0", "-d", "30000"]


class Scratch(unittest.TestCase):
    def setUp(self):
        self.folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, self.folder)

    def refuse(self, status, words, *arguments, **options):
        done = berngal(*arguments, **options)
        self.assertEqual((done.returncode, done.stdout), (status, ""))
        self.assertIn(words, done.stderr)


class Formats(Scratch):
    def test_csv_and_json_agree(self):
        options = ["-n", "5,7", "--at", "pi,pi/2"]
        results = report("solve", example(1), *options)["results"]
        text = berngal("solve", "-e", example(1), *options, "-f", "csv").stdout
        self.assertEqual(list(csv.DictReader(text.splitlines())), [
            {"degree": str(result["degree"]), **point}
            for result in results for point in result["points"]])

    def test_tables_fit_the_page(self):
        for arguments in (["solve"], ["solve", "-d", 300], ["cond", "-n", 40],
                          ["solve", "-n", "5,7,9", "--coefficients"],
                          ["system", "-n", 9]):
            text = berngal(*arguments, "-e", example(1)).stdout
            self.assertLessEqual(max(map(len, text.splitlines())), 100 + 300 * (
                300 in arguments), arguments)

    def test_basis(self):
        text = berngal("basis", 12, "-f", "csv").stdout
        last = text.splitlines()[-1].split(",")[-13:]
        self.assertEqual(list(map(Fraction, last)), rational.bernoulli(12))

    def test_text_stays_text(self):
        text = SINE + ' # "\\ \t\x1b é </script>'
        self.assertEqual(report("solve", text)["problem"], text)
        path = self.folder / 'a_b%&{c}|,"d".csv'
        path.write_text("0 0")
        check = ["check", "-e", SINE, path, "-f"]
        row, = csv.DictReader(berngal(*check, "csv").stdout.splitlines())
        self.assertEqual(row["file"], str(path))
        self.assertIn(r"a\_b\%\&\{c\}", berngal(*check, "latex").stdout)
        self.assertIn(r"\|", berngal(*check, "markdown").stdout)

    def test_a_spreadsheet_finds_no_formula(self):
        for name in ("=1+1", " =1+1", "\t@a", "\xa0\u3000+a", "\uff1d1"):
            (self.folder / name).write_text("0 0")
            row, = csv.DictReader(berngal(
                "check", "-e", SINE, name, "-f", "csv",
                cwd=self.folder).stdout.splitlines())
            self.assertEqual(row["file"], "'" + name.replace("\t", " "))

    def test_names_in_latex(self):
        for name, latex in (("ϕ", r"$\phi$"), ("ℓ", r"$\ell$"), ("u₁", "u$_1$"),
                            ("𝜃", r"$\theta$"), ("𝐰", "$w$"), ("é", "é"),
                            ("Ж", "{[U+0416]}")):
            text = berngal("solve", "-e", SINE.replace("u", name), "-f",
                           "latex").stdout
            self.assertIn("{c}{" + latex, text)

    @unittest.skipUnless(shutil.which("pdflatex"), "pdfLaTeX is missing")
    def test_any_text_compiles_in_latex(self):
        text = "".join(map(chr, [
            *range(1, 0x500), *range(0x1D00, 0x2300), 0x4E2D, 0xFFFD,
            *range(0x1D400, 0x1D800)])).replace("/", "")
        names = [f"a{text[i:i + 50]}" for i in range(0, len(text), 50)]
        for name in names:
            (self.folder / name).write_text("0 0")
        done = berngal("check", "-e", SINE, *names, "-f", "latex",
                       cwd=self.folder)
        self.assertIn(r"\aleph", done.stdout)
        (self.folder / "page.tex").write_text(
            r"\documentclass{article}\begin{document}" + done.stdout
            + r"\end{document}", encoding="utf-8")
        done = subprocess.run(
            ["pdflatex", "-interaction=nonstopmode", "page.tex"],
            cwd=self.folder, capture_output=True, errors="replace")
        self.assertEqual(done.returncode, 0, done.stdout)

    def test_saved_forms_and_locales(self):
        truth = solve(SINE)["points"]
        text = "# température\n" + SINE.replace("; ", "\r\n")
        for data in (text.encode("utf-8-sig"), text.encode("utf-16"),
                     text.replace(" ", "\xa0").encode("cp1252"),
                     "y″ + y = 0; y(0) = 0; y(π/2) = 1".encode()):
            done = berngal("solve", "-", "-f", "json", input=data,
                           encoding=None,
                           env={**os.environ, "LC_ALL": "de_DE.UTF-8"})
            self.assertEqual(json.loads(done.stdout)["results"][0]["points"],
                             truth)

    def test_each_help_has_an_example_that_runs(self):
        (self.folder / "heat.bvp").write_text(SINE)
        for name in ("coarse.csv", "fine.csv"):
            (self.folder / name).write_text("0,0\n")
        for command in ("solve", "system", "basis", "cond", "check"):
            line = berngal(command, "--help").stdout.split("Example:")[1]
            if "--plot" not in line or shutil.which("gnuplot"):
                done = berngal(*shlex.split(line)[1:], cwd=self.folder)
                self.assertEqual(done.returncode, 0, done.stderr)

    def test_stored_results_keep_their_keys(self):
        """A program written against format 1 finds all that it found."""
        def assert_within(old, new):
            self.assertIs(type(new), type(old))
            if isinstance(old, dict):
                for key in old:
                    assert_within(old[key], new[key])
            elif isinstance(old, list) and old:
                assert_within(old[0], new[0])

        stored = json.loads((ROOT / "tests/cases/format-1.json").read_text())
        for case in stored:
            done = berngal(*case["arguments"], input="0.5 0.4 0.9")
            assert_within(case["output"], json.loads(done.stdout))


class Refusals(Scratch):
    def test_usage(self):
        for words, *arguments in (
                ("no command",), ("unknown command", "slove"),
                ("unknown option", "solve", "--digit", 5),
                ("cannot read", "solve", self.folder / "absent"),
                ("limit", "solve", "-e", SINE, "--degree", 10 ** 12),
                ("limit", "solve", "-e", SINE, "--digits", 10 ** 9),
                ("limit", "solve", "-e", SINE, "--points", 10 ** 12),
                ("limit", "cond", "-e", SINE, "--degree", "2..5000"),
                ("outside", "solve", "-e", SINE, "--at", 2),
                ("'k'", "solve", "-e", SINE, "--set", "k=1"),
                ("tolerance", "solve", "-e", SINE, "--tolerance", "0"),
                ("--degree", "system", "-e", SINE)):
            with self.subTest(arguments):
                self.refuse(2, words, *arguments)

    def test_output_is_whole_or_untouched(self):
        path = self.folder / "table.csv"
        path.write_text("precious")
        self.refuse(2, "line 1", "solve", "-e", "u'' =", "-o", path)
        self.refuse(3, "time limit", *ENDLESS, "-o", path, "--time-limit", 0.2)
        done = subprocess.run(
            ["sh", "-c", 'ulimit -f 1; exec "$@"', "-", BERNGAL, "solve", "-e",
             SINE, "-d", "500", "-o", path], capture_output=True, text=True)
        self.assertEqual(done.returncode, 3)
        self.assertIn("cannot write", done.stderr)
        with subprocess.Popen([BERNGAL, *ENDLESS, "-o", path],
                              stderr=subprocess.DEVNULL) as process:
            time.sleep(0.3)
            process.terminate()
        self.assertEqual(process.returncode, -signal.SIGTERM)
        self.assertEqual(list(self.folder.iterdir()), [path])
        self.assertEqual(path.read_text(), "precious")
        self.assertEqual(berngal("solve", "-e", SINE, "-o", path).stdout, "")
        self.assertIn("proven", path.read_text())

    def test_a_closed_pipe_is_an_error(self):
        reader, writer = os.pipe()
        os.close(reader)
        done = subprocess.run([BERNGAL, "solve", "-e", SINE], stdout=writer,
                              stderr=subprocess.PIPE, text=True)
        os.close(writer)
        self.assertEqual(done.returncode, 3)
        self.assertIn("cannot write", done.stderr)

    def test_progress_shows_on_a_terminal(self):
        terminal, device = pty.openpty()
        with subprocess.Popen(
                [BERNGAL, "cond", "-e", SINE, "-n", "2..400", "--time-limit",
                 "20"], stderr=device) as process:
            os.close(device)
            shown = b""
            while b"%" not in shown:
                shown += os.read(terminal, 200)
            process.terminate()
        os.close(terminal)
        self.assertRegex(shown, b"conditioning.*%")


class Trace(Scratch):
    BRATU = "u'' + exp(u) = 0; u(0) = u(1) = 0"

    def trace(self, command, *arguments, **options):
        plain, traced = (
            berngal(command, "-e", self.BRATU, *arguments, *more, **options)
            for more in ([], ["--verbose"]))
        self.assertEqual((traced.returncode, traced.stdout), (0, plain.stdout))
        self.assertEqual(plain.stderr, "")
        return traced.stderr

    def test_it_shows_the_decisions(self):
        for options, decisions in (
                ([], ["searching: ", r"  step: .* \d+ pieces"]),
                (["-n", 6], ["degree 6: ", "start: "])):
            trace = self.trace("solve", *options)
            for line in decisions + [r"  step: target \d+ bits",
                                     r"proof at \d+ bits: holds"]:
                self.assertRegex(trace, "(?m)^" + line)

    def test_every_command_that_solves_has_it(self):
        for arguments in ["system", "-n", 4], ["cond", "-n", 4], ["check", "-"]:
            self.assertIn("step: ", self.trace(*arguments, input="0.5 0.14"))
        self.refuse(2, "does not apply", "show", "-e", SINE, "--verbose")
        self.refuse(2, "not both", "solve", "-e", SINE, "--verbose", "-q")

    def test_it_takes_the_place_of_the_progress(self):
        """Progress would show after a second."""
        terminal, device = pty.openpty()
        with subprocess.Popen([BERNGAL, *ENDLESS, "--verbose", "--time-limit",
                               "1.5"], stderr=device):
            os.close(device)
            shown = b""
            while b"time limit" not in shown:
                shown += os.read(terminal, 200)
        os.close(terminal)
        self.assertIn(b"\n", shown.split(b"time limit")[0])
        self.assertNotIn(b"\x1b", shown)


@unittest.skipUnless(sys.platform == "linux", "ulimit -v may have no effect")
@unittest.skipIf(b"__asan_init" in Path(shutil.which(BERNGAL)).read_bytes(),
                 "AddressSanitizer needs terabytes of address space")
class Memory(Scratch):
    @staticmethod
    def limits(megabytes, stack=8):
        def set_limits():
            for kind, size in ((resource.RLIMIT_AS, megabytes),
                               (resource.RLIMIT_STACK, stack)):
                resource.setrlimit(kind, (size << 20, size << 20))
        return {"preexec_fn": set_limits, "timeout": 120}

    def test_running_out_is_status_3_and_leaves_the_file(self):
        path = self.folder / "table"
        path.write_text("precious")
        for arguments in (
                ["solve", "-e", SINE, "-n", 100000, "--threads", 1],
                ["solve", "-e", SINE, "-d", 100000, "--threads", 3],
                ["solve", "-e", SINE, "--points", 10 ** 7, "-o", path],
                ["basis", 1000, "--threads", 1]):
            with self.subTest(arguments):
                self.refuse(3, "out of memory", *arguments, **self.limits(100))
        self.assertEqual(list(self.folder.iterdir()), [path])
        self.assertEqual(path.read_text(), "precious")

    def test_threads_that_cannot_start(self):
        self.refuse(3, "cannot start 200 threads", "solve", "-e", SINE,
                    "--threads", 200, **self.limits(100))
        if resource.getrlimit(resource.RLIMIT_STACK)[1] < 0:
            done = berngal("solve", "-e", SINE, **self.limits(100, stack=200))
            self.assertIn("proven", done.stdout)


@unittest.skipUnless(shutil.which("gnuplot"), "gnuplot is missing")
class Plots(Scratch):
    def test_pictures(self):
        problem = self.folder / "`touch hacked` $x 'q\".bvp"
        problem.write_text(example(2))
        for name, start, *arguments in (
                ("a.png", b"\x89PNG", "solve", problem),
                ("b.pdf", b"%PDF", "solve", problem, "-n", "8,10"),
                ("c.svg", b"<?xml", "cond", problem, "-n", "10,100"),
                ("d.svg", b"<?xml", "check", problem, "-")):
            done = berngal(*arguments, "--plot", name, cwd=self.folder,
                           input="1 1.1\n2 1.5\n")
            self.assertEqual(done.returncode, 0, done.stderr)
            self.assertTrue((self.folder / name).read_bytes().startswith(start))
        self.assertFalse((self.folder / "hacked").exists())
        words = "".join(ElementTree.parse(self.folder / "c.svg").getroot()
                        .itertext())
        self.assertIn(problem.name, words)
        self.assertTrue(re.search("300", words))

    def test_without_gnuplot(self):
        self.refuse(3, "gnuplot-nox", "solve", "-e", SINE, "--plot",
                    self.folder / "a.svg",
                    env={**os.environ, "PATH": str(self.folder)})


if __name__ == "__main__":
    unittest.main()
