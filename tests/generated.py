"""Random texts must give back the solution that they were made from.

BERNGAL_SEEDS=FIRST..LAST chooses the texts; the default is 1..100.
"""

import json
import os
import unittest
from fractions import Fraction

from support.cases import berngal, run, unit
from support.manufactured import Manufacture

DIGITS = 15
FIRST, LAST = map(int, os.environ.get("BERNGAL_SEEDS", "1..100").split(".."))


class Generated(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.cases = {seed: Manufacture(seed).case() for seed in range(FIRST, LAST + 1)}

    def assert_solves(self, case, text, *options):
        done = run(text, "-d", DIGITS, "--threads", 1, *options)
        self.assertEqual(done.returncode, 0, f"refused: {done.stderr}\n{text}")
        points = json.loads(done.stdout)["results"][0]["points"]
        for point, (u, du) in zip(points, case.values, strict=True):
            self.assertEqual("exact" in point, "exact =" in case.text)
            for key, truth in (("u", u), ("du", du), ("exact", u)):
                printed = point.get(key, truth)
                self.assertLessEqual(abs(Fraction(printed) - Fraction(truth)), unit(printed),
                                     f"wrong digit: {key} is {truth}, not {printed}\n{text}")
                self.assertTrue(printed == "0" or unit(printed) < 10.0 ** (3 - DIGITS), printed)

    def test_the_solution_comes_back(self):
        for seed, case in self.cases.items():
            with self.subTest(seed=seed):
                self.assert_solves(case, case.text, "--at", case.at, *case.settings)

    def test_what_show_prints_is_the_same_problem(self):
        for seed, case in self.cases.items():
            with self.subTest(seed=seed):
                done = berngal("show", "-", *case.settings, input=case.text)
                self.assertEqual(done.returncode, 0, done.stderr)
                self.assertIn(f"unknown {case.unknown}, in the variable {case.variable} ",
                              done.stdout)
                self.assert_solves(case, done.stdout, "--at", case.plain_at, "--proof", "off")


if __name__ == "__main__":
    unittest.main()
