"""An installation, as a packager and a programmer would use it."""

import os
import re
import shlex
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from support.cases import ROOT, assert_digits, berngal

BRATU = "1.085158947794012285405769"  # 2 log cosh(t/4) at lambda = 7/2
FLAGS = shlex.split(os.environ.get("CFLAGS", "") + " "
                    + os.environ.get("LDFLAGS", ""))
THROUGH_CTYPES = """
import ctypes as c, sys
bg = c.CDLL(sys.argv[1])
bg.bg_context_new.restype = c.c_void_p
bg.bg_table_cell.restype = c.c_char_p
context, table = c.c_void_p(bg.bg_context_new()), c.c_void_p()
assert bg.bg_bernoulli_polynomials(context, c.byref(table), c.c_long(3)) == 0
print(bg.bg_table_cell(table, c.c_long(3), c.c_long(2)).decode())
"""


def made_with(variable):
    return re.search(rf"(?m)^{variable} =(.*)",
                     Path("Makefile").read_text())[1].strip()


@unittest.skipUnless(shutil.which("autoconf"), "Autoconf is missing")
class Configure(unittest.TestCase):
    def test_an_old_library_is_called_too_old(self):
        folder = Path(tempfile.mkdtemp())
        self.addCleanup(shutil.rmtree, folder)
        (folder / "flint").mkdir()

        # The checks alone take a tenth of the time of the whole script.
        shutil.copy(ROOT / "m4/berngal.m4", folder / "aclocal.m4")
        (folder / "configure.ac").write_text(
            "AC_INIT\nBG_CHECK_GMP_AND_MPFR\nBG_CHECK_FLINT\n")
        subprocess.run(["autoconf"], cwd=folder, check=True)
        for name, header, macro, version in (
                ("FLINT", "flint/flint.h", "__FLINT_RELEASE", "20804"),
                ("MPFR", "mpfr.h", "MPFR_VERSION", "0x040002")):
            (folder / header).write_text(
                f"#include_next <{header}>\n"
                f"#undef {macro}\n#define {macro} {version}\n")
            done = subprocess.run(
                ["./configure", "--config-cache",
                 f"CPPFLAGS=-I{folder} {made_with('CPPFLAGS')}",
                 f"LDFLAGS={made_with('LDFLAGS')}"],
                cwd=folder, capture_output=True, text=True)
            self.assertIn(f"the {name} that was found is too old", done.stderr)


class Package(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.stage = Path(tempfile.mkdtemp())
        cls.addClassCleanup(shutil.rmtree, cls.stage)
        subprocess.run([os.environ.get("MAKE", "make"), "install",
                        f"DESTDIR={cls.stage}"], check=True,
                       stdout=subprocess.DEVNULL)
        cls.libraries = cls.find("libberngal.a").parent
        cls.shared = cls.libraries / "libberngal.so"

    @classmethod
    def find(cls, pattern):
        path, = cls.stage.rglob(pattern)
        return path

    def output(self, *command):
        done = subprocess.run(
            command, cwd=self.stage, capture_output=True, text=True, env={
                **os.environ, "LD_LIBRARY_PATH": str(self.libraries),
                "PATH": f"{self.find('bin')}:{os.environ['PATH']}",
                "PKG_CONFIG_PATH": str(self.libraries / "pkgconfig")})
        self.assertEqual(done.returncode, 0, done.stderr)
        return done.stdout

    def run_example(self, *compiler):
        flags = self.output(
            "pkg-config", "--cflags", "--libs", "berngal",
            f"--define-variable=libdir={self.libraries}",
            f"--define-variable=includedir={self.find('berngal.h').parent}")
        self.output(*compiler, *FLAGS, "-Wall", "-Wextra", "-Werror",
                    ROOT / "examples/table.c", *flags.split(), "-o", "table")
        *_, middle, status = self.output("./table").split()
        assert_digits(middle, BRATU)
        self.assertEqual(status, "proven")

    def require_shared(self):
        if not self.shared.exists():
            self.skipTest("this build has no shared library")

    def test_from_c(self):
        self.run_example(*shlex.split(os.environ.get("CC", "cc")), "-std=c99")

    def test_from_cxx(self):
        if not shutil.which("c++"):
            self.skipTest("there is no C++ compiler")
        self.run_example("c++", "-x", "c++")

    def test_through_a_foreign_function_interface(self):
        self.require_shared()
        self.assertEqual(self.output(sys.executable, "-c", THROUGH_CTYPES,
                                     self.shared), "-3/2\n")

    def test_exports_are_those_of_the_header(self):
        self.require_shared()
        symbols = self.output("nm", "-D", "--defined-only", self.shared)
        declared = re.findall(r"(?m)^BG_API [^(]*?(\w+)\(",
                              self.find("berngal.h").read_text())
        self.assertEqual(set(re.findall(r"(?m) [A-Z] ([a-zA-Z]\w*)", symbols)),
                         set(declared))

    def test_the_archive_keeps_to_its_prefix(self):
        symbols = self.output("nm", "-g", "--defined-only",
                              self.libraries / "libberngal.a")
        self.assertEqual(re.findall(r"(?m) [A-Z] ((?!bg_|_)\w+)", symbols), [])

    def test_the_oracle_example(self):
        self.output(sys.executable, ROOT / "examples/oracle.py")

    def test_reference_data(self):
        problem = self.find("troesch.bvp")
        self.assertIn("passes", self.output(
            "berngal", "check", problem, self.find("troesch.csv"), "--tol",
            "1e-46"))

    def test_manual_page_and_completion_know_every_option(self):
        page = self.find("berngal.1").read_text().replace("\\-", "-")
        script = self.find("completions") / "berngal"
        for command in ("solve", "show", "system", "basis", "cond", "check"):
            options = re.findall(r"(?m)^  (?:-\w,|   ) (--[a-z-]+)",
                                 berngal(command, "--help").stdout)
            self.assertIn("--format", options)
            self.assertEqual([name for name in options if name not in page], [])
            self.assertEqual(self.output(
                "bash", "-c", f"""source "$0"; COMP_CWORD=2
                COMP_WORDS=(berngal {command} --); _berngal
                echo "${{COMPREPLY[@]}}" """, script).split(), options)


if __name__ == "__main__":
    unittest.main()
