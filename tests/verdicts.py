"""Well-posed problems that are easily taken for something else."""

import unittest

from support.cases import ROOT, assert_digits, read_rows, run, solve


class Verdicts(unittest.TestCase):
    def value(self, text, x, *options):
        result = solve(text, "--at", x, *options)
        self.assertEqual(result["status"], "proven")
        return result["points"][0]

    def test_a_loss_of_724_digits(self):
        """u is 1/2 plus an odd function, of size exp(-1250) at 1/2."""
        point = self.value("3e-4 u'' - x u' = 0; u(-1) = -1; u(1) = 2", "1/2",
                           "-d", 10)
        assert_digits(point["u"], "0.50000000000")

    def test_precision_that_runs_out_is_no_resonance(self):
        done = run("u'' + 3000 u' = 0; u(0) = 1; u'(1) = 0", "-d", 10)
        self.assertEqual((done.returncode, done.stdout), (3, ""))
        self.assertIn("the precision ran out", done.stderr)

    def test_slight_inconsistency_at_many_digits(self):
        done = run("u'' = 1; u'(0) = 0; u'(1) = 1 + 1e-35", "-d", 60)
        self.assertEqual(done.returncode, 3)
        self.assertIn("there is none", done.stderr)

    def test_the_start_respects_slopes(self):
        point = self.value("u'' = u/u'; u'(0) = 1; u'(1) = 2", "0", "-d", 15)
        assert_digits(point["u"], "0.846415796052961")

    def test_minimal_surface_in_euler_lagrange_form(self):
        path = ROOT / "tests/cases/verdicts/minimal_surface_horizon.csv"
        rows = read_rows(path)
        places = [row["quantity"].strip("z'()") for row in rows]
        result = solve(path.with_suffix(".bvp").read_text(), "--at",
                       ",".join(places))
        self.assertEqual(result["status"], "proven")
        for row, point in zip(rows, result["points"], strict=True):
            assert_digits(point["du" if "'" in row["quantity"] else "u"],
                          row["value"])

    def test_a_steep_flux_on_an_axis(self):
        """A cap of the sphere of radius 2."""
        text = "(x u'/sqrt(1 + u'^2))' = x; u'(0) = 0; u(1) = -sqrt(3)"
        assert_digits(self.value(text, "0")["u"], "-2." + "0" * 30)

    def test_the_spelling_does_not_decide_the_proof(self):
        """An arc of radius r, whose sag is r - sqrt(r^2 - 1/4); and e^x."""
        arc = "; k = 2 - 1e-9; u(0) = 0; u(1) = 0"
        line = "; u(0) = 1; u(1) = e"
        for text, value in (
                ("(u'/sqrt(1 + u'^2))' = k" + arc, "-0.499984188862"),
                ("(u' (1 + u'^2)^(-1/2))' = k" + arc, "-0.499984188862"),
                ("x u'' = x u" + line, "1.648721270700"),
                ("(1 - x)^2 (u'' - u) = 0" + line, "1.648721270700"),
                ("u'' = u*(x^2-1)/(x+1)/(x-1)" + line, "1.648721270700"),
                ("exp(50 u) (u'' - u) = 0" + line, "1.648721270700")):
            with self.subTest(text):
                assert_digits(self.value(text, "1/2", "-d", 10)["u"], value)


if __name__ == "__main__":
    unittest.main()
