"""Shows that each mutant of list.txt fails an assertion of the test that it names.

    make mutants [ARGS='WORD...']

A number picks the mutants of that lemma, and any other word those whose name, file or test
holds it. The mutated copy of one file is linked ahead of the built library, in a temporary
folder. Run from the build folder, with COMPILE, LINK and LIBS set as the Makefile does.
"""

import functools
import os
import shlex
import subprocess
import sys
import tempfile
from pathlib import Path

from catalogue import ROOT, mutants, read

TIME_LIMIT = 120  # seconds, for a case that takes under one


def build(tool, output, *arguments):
    command = [*shlex.split(os.environ[tool]), "-o", output, *arguments]
    done = subprocess.run(command, capture_output=True, text=True)
    if done.returncode != 0:
        raise ValueError(f"it does not compile\n{done.stderr}")
    return output


def compile_file(source, output):
    return build("COMPILE", output, "-O0", "-g0", "-w", "-c", source)


class Bench:
    def __init__(self, folder):
        self.folder = folder
        self.filter = compile_file(ROOT / "tests/mutants/filter.c", folder / "filter.o")

    def link(self, name, *objects):
        return build("LINK", self.folder / name, *objects, self.filter, ".libs/libcore.a",
                     *shlex.split(os.environ["LIBS"]))

    @functools.cache
    def original(self, program):
        return self.link(program.replace("/", "-"), Path(program).with_suffix(".o"))

    @functools.cache
    def passes_unmutated(self, program, case):
        return run_case(self.original(program), case) == "passes"

    def mutated(self, mutant):
        copy = self.folder / "mutated.c"
        test = read(mutant.program)
        inclusion = f'#include "{mutant.file.removeprefix("src/")}"'
        objects = [Path(mutant.program).with_suffix(".o")]
        text = mutant.apply()
        if inclusion in test:
            # The test reaches the file's static functions, and is compiled with it.
            beside = (ROOT / mutant.program).parent
            text = test.replace('"../', f'"{beside}/../').replace(inclusion, text)
            objects = []
        copy.write_text(text, encoding="utf-8")
        return self.link("mutated", compile_file(copy, copy.with_suffix(".o")), *objects)

    def fault(self, mutant):
        """None if the mutant is caught."""
        try:
            if not self.passes_unmutated(mutant.program, mutant.case):
                return f"{mutant.case} does not pass without it"
            outcome = run_case(self.mutated(mutant), mutant.case)
        except (ValueError, OSError) as error:
            return str(error)
        return None if outcome == "fails" else f"{mutant.case} {outcome}"


def run_case(program, case):
    environment = {**os.environ, "BG_TEST_CASE": case, "CMOCKA_MESSAGE_OUTPUT": "STDOUT"}
    try:
        done = subprocess.run([program], env=environment, timeout=TIME_LIMIT, errors="replace",
                              stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    except subprocess.TimeoutExpired:
        return "runs out of time"
    if done.returncode == 0:
        return "passes" if f"OK ] {case}\n" in done.stdout else "is not run"
    # cmocka counts a signal as a failure too, but gives a line only for an assertion.
    asserted = done.returncode == 1 and "error: Failure!" in done.stdout
    return "fails" if asserted else "crashes"


def is_picked(mutant, word):
    if word.isdigit():
        return mutant.lemma.split()[1] == word
    return word in f"{mutant} {mutant.file} {mutant.program} {mutant.case}"


def main(words):
    listed = list(mutants())
    for word in words:
        if not any(is_picked(mutant, word) for mutant in listed):
            sys.exit(f"no mutant matches '{word}'")
    picked = [mutant for mutant in listed
              if not words or any(is_picked(mutant, word) for word in words)]
    caught = 0
    with tempfile.TemporaryDirectory() as folder:
        bench = Bench(Path(folder))
        for mutant in picked:
            fault = bench.fault(mutant)
            caught += fault is None
            print(f"caught      {mutant}" if fault is None else f"NOT CAUGHT  {mutant}: {fault}",
                  flush=True)
    print(f"{caught} of {len(picked)} mutants caught")
    return 0 if caught == len(picked) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
