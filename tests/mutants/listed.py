"""The list of mutants fits today's sources, tests and lemmas. `make mutants` runs them."""

import re
import unittest

from catalogue import mutants, read


class Listed(unittest.TestCase):
    def test_each_mutant_applies_and_names_a_test_of_the_suite(self):
        programs = (read("tests/local.am") + read("tests/lemmas/local.am")).split()
        for mutant in mutants():
            with self.subTest(str(mutant)):
                self.assertTrue(mutant.apply().split() != read(mutant.file).split())
                self.assertIn(mutant.program.removesuffix(".c"), programs)
                self.assertIn(mutant.case, re.findall(r"cmocka_unit_test\(\s*(\w+)",
                                                      read(mutant.program)))

    def test_names_differ(self):
        names = [str(mutant) for mutant in mutants()]
        self.assertCountEqual(names, set(names))

    def test_each_lemma_has_mutants(self):
        lemmas = re.findall(r"(?m)^#+ ((?:Lemma|Theorem) \d+)", read("docs/proof.md"))
        self.assertEqual({mutant.lemma for mutant in mutants()}, set(lemmas))


if __name__ == "__main__":
    unittest.main()
