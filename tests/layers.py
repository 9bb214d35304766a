"""A folder of src/ includes only from those before it."""

import re
import unittest
from pathlib import Path

SOURCE = Path(__file__).resolve().parent.parent / "src"
LAYERS = ["base", "expr", "poly", "language", "problem", "adapt", "proof",
          "solve", "bernoulli", "check", "io", "cli"]

# The prover trusts nothing from the solver, and the command sees the library
# only through its public header.
HIDDEN = {"proof": {"adapt"}, "cli": set(LAYERS) - {"io", "cli"}}


def includes(pattern):
    for path in sorted(SOURCE.glob("*/*.[ch]")):
        text = path.read_text(encoding="utf-8")
        for name in re.findall(r"(?m)^#\s*include\s*" + pattern, text):
            yield path.relative_to(SOURCE), name


class Layers(unittest.TestCase):
    def test_every_folder_has_its_place(self):
        folders = {path.parent.name for path in SOURCE.glob("*/*.[ch]")}
        self.assertEqual(folders - set(LAYERS), set())

    def test_includes_point_upwards(self):
        found = list(includes(r'"([^/"]+)/'))
        self.assertGreater(len(found), 100)
        for path, folder in found:
            own = path.parent.name
            allowed = set(LAYERS[:LAYERS.index(own) + 1])
            with self.subTest(str(path)):
                self.assertIn(folder, allowed - HIDDEN.get(own, set()))

    def test_the_trusted_files_are_listed_and_apart(self):
        manual = (SOURCE.parent / "docs/proof.md").read_text(encoding="utf-8")
        rows = re.findall(r"(?m)^\|[^|]*\| `(\w+)` \| ([a-z_ ]+) \|$", manual)
        trusted = {f"{folder}/{name}.c" for folder, names in rows
                   for name in names.split()}
        mutants = (SOURCE.parent / "tests/mutants/list.txt").read_text()
        self.assertLessEqual(set(re.findall(r"(?m)^file +src/(\S+)", mutants)),
                             trusted)

        # The driver alone calls both the solver and the prover.
        for name in trusted - {"solve/solve.c"}:
            text = (SOURCE / name).read_text(encoding="utf-8")
            self.assertNotIn('#include "adapt/', text, name)

    def test_no_type_name_stands_for_two_things(self):
        names = [name for path in SOURCE.glob("*/*.h") for name in re.findall(
            r"(?m)^\} (\w+);", path.read_text(encoding="utf-8"))]
        self.assertGreater(len(names), 100)
        self.assertCountEqual(names, set(names))

    def test_flint_comes_through_one_header(self):
        found = includes(r"<(flint/|ar[bf]|acb|mag)")
        self.assertEqual({str(path) for path, _ in found}, {"base/compat.h"})

    def test_no_header_that_macos_lacks(self):
        self.assertEqual(list(includes(r"<(uchar|threads)\.h")), [])

    def test_the_library_prints_no_decimal_point_of_the_locale(self):
        for path in SOURCE.glob("*/*.c"):
            if path.parent.name not in ("io", "cli"):
                self.assertNotRegex(path.read_text(encoding="utf-8"),
                                    r'"[^"\n]*%(?!\.0f)[-+#\d.*]*l?[efg]', path)


if __name__ == "__main__":
    unittest.main()
