"""src/bernoulli/paper.h leads from the paper's equations to the code."""

import re
import unittest
from pathlib import Path

FOLDER = Path(__file__).resolve().parent.parent / "src" / "bernoulli"
HEADER = (FOLDER / "paper.h").read_text(encoding="utf-8")
ROWS = re.findall(r"(?m)^ +(\([\w ]+\)) .* (\w+), (\S+\.c)$", HEADER)


class Paper(unittest.TestCase):
    def test_every_equation_of_the_method_has_a_row(self):
        numbers = [2, *range(4, 11), *range(20, 26), *range(27, 31), "stopping rule"]
        self.assertEqual({row[0] for row in ROWS}, {f"({n})" for n in numbers})
        self.assertEqual(len(ROWS), len(re.findall(r"(?m)^ +\(", HEADER)))

    def test_each_function_exists_and_names_its_equation(self):
        for label, function, name in ROWS:
            path = (FOLDER.parent if "/" in name else FOLDER) / name
            with self.subTest(function):
                found = re.search(rf"/\*((?:(?!\*/).)*)\*/\n[\w *]+\n{function}\(",
                                  path.read_text(encoding="utf-8"), re.DOTALL)
                self.assertIsNotNone(found)
                self.assertIn(label if label[1].isdigit() else label[1:-1],
                              " ".join(found[1].split()))

    def test_the_reading_order_leaves_no_file_out(self):
        text = HEADER.split("Read in this order")[1]
        text += (FOLDER / "conditioning.h").read_text(encoding="utf-8")
        stems = {path.stem for path in FOLDER.glob("*.c")}
        self.assertEqual(stems - set(re.findall(r"\w+", text)), set())


if __name__ == "__main__":
    unittest.main()
