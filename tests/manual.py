"""Runs the ```console blocks of the manual: manual.py [PAGE...]

A block holds `$ command` lines, each followed by its output, in which a line
`...` stands for any lines. A command goes on after a backslash and through a
here-document. The blocks of a page share one shell and one scratch directory.
"""

import importlib.util
import os
import re
import shutil
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent
BERNGAL = os.path.abspath(os.environ.get("BERNGAL", "berngal"))
LINKED = ["reference-data", "examples", "bench", "docs"]
SEPARATOR = "\x1e"

# Keeps the status of a command for the next one, which may show it.
BETWEEN = f"\nlast_status=$?; printf '{SEPARATOR}'; (exit $last_status)\n"

# What the C library's rounding may change: the bounds, and the mesh.
INCIDENTAL = re.compile(r"\S+(?= for u)|\d+ pieces of degree up to \d+")

# What a word in a command needs, of the tools that are optional.
NEEDS = {"--plot": shutil.which("gnuplot"),
         "parallel": shutil.which("parallel"),
         "scipy": importlib.util.find_spec("scipy")}


def read_command(first, lines):
    command = [first]
    while command[-1].endswith(("\\", "|", "&&")):
        command.append(next(lines).removeprefix("> "))
    document = re.search(r"""(?<!<)<<\s*['"]?(\w+)""", "\n".join(command))
    while document and command[-1] != document[1]:
        command.append(next(lines))
    return "\n".join(command)


def read_examples(text):
    """Pairs of a command and the lines that it should print."""
    examples = []
    for block in re.findall(r"(?ms)^```console\n(.*?)^```$", text):
        if not block.startswith("$ "):
            raise ValueError(f"a block starts without a command:\n{block}")
        lines = iter(block.splitlines())
        for line in lines:
            if line.startswith("$ "):
                examples.append((read_command(line[2:], lines), []))
            else:
                examples[-1][1].append(line)
    return examples


def matches(expected, output):
    """Blanks at the end of a line or of the output do not count."""
    def tidy(text):
        text = INCIDENTAL.sub("#", text)
        return [line.rstrip() for line in text.rstrip().splitlines()]

    pattern = "".join("(?:.*\n)*?" if line.strip() == "..."
                      else re.escape(line) + "\n"
                      for line in tidy("\n".join(expected)))
    text = "".join(line + "\n" for line in tidy(output))
    return re.fullmatch(pattern, text) is not None


def run(commands):
    """What each command prints, on both streams."""
    with tempfile.TemporaryDirectory() as scratch:
        tools = Path(scratch, ".bin")
        tools.mkdir()
        (tools / "berngal").symlink_to(BERNGAL)
        for name in LINKED:
            Path(scratch, name).symlink_to(ROOT / name)
        path = [str(tools), os.path.dirname(sys.executable),
                os.environ["PATH"]]
        done = subprocess.run(
            ["bash", "-c", BETWEEN.join(commands)], cwd=scratch,
            env={**os.environ, "PATH": os.pathsep.join(path), "HOME": scratch},
            stdin=subprocess.DEVNULL, stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT, encoding="utf-8", check=False)
    return done.stdout.split(SEPARATOR)


class Page(unittest.TestCase):
    def __init__(self, path, examples):
        super().__init__()
        self.path, self.examples = path, examples

    def __str__(self):
        return self.path.name

    def runTest(self):
        commands = [command for command, _ in self.examples]
        for word, found in NEEDS.items():
            if not found and any(word in command for command in commands):
                self.skipTest(f"the tool behind {word} is missing")
        outputs = run(commands)
        self.assertEqual(len(outputs), len(commands), outputs[-1])
        for (command, expected), output in zip(self.examples, outputs):
            with self.subTest(command):
                self.assertTrue(matches(expected, output),
                                f"it printed:\n{output}")


def main():
    pages = [Path(name) for name in sys.argv[1:]] or [
        *ROOT.glob("README"), *sorted(ROOT.glob("docs/*.md"))]
    suite = unittest.TestSuite()
    for page in pages:
        examples = read_examples(page.read_text(encoding="utf-8"))
        if examples:
            suite.addTest(Page(page, examples))
    result = unittest.TextTestRunner(verbosity=2).run(suite)
    return 0 if result.wasSuccessful() else 1


if __name__ == "__main__":
    sys.exit(main())
