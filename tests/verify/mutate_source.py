"""Removes or weakens each check of the verifier in turn, and requires a test to fail.

All mutants go into one program, and the variable MUTANT switches one on, so one build serves.
A line that ends in "// Only a shortcut." saves time without changing any result, and is left alone.

Usage, from the repository's root: python3 tests/verify/mutate_source.py [FILE...]
With names such as span.cpp, only those files are mutated.
"""

import os
import re
import shutil
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

SOURCE = Path("certify/verify/src")
# In the order in which they run: a mutant's first failure ends its run, so the slow ones come last.
TESTS = ["cases", "subject", "options", "statement", "cp_graph", "limits"]
# In the other files an `if` is arithmetic, scanning or printing, not a check.
DECIDING = {"face", "span", "records", "rules", "multiplier", "cover", "cp_graph", "optimum"}
DECIDING |= {"subject", "program", "verify", "inquiry", "comparison"}
CHECKS = r"limit\w*|past_limit|end_token|compare_\w+|(?:\w+[.])*(?:require_\w+|keyword)"
WEAKER = {"<": ["<="], ">": [">="], "==": ["<=", ">="]}
SWITCH = """#include <cstdlib>
inline const int chosen_mutant = std::atoi(std::getenv("MUTANT"));
#define mutant(number) (chosen_mutant == number)
"""


def masked(text):
    """The text with strings, characters and comments blanked, at the same length."""
    pattern = r'//[^\n]*|"(?:\\.|[^"\\])*"|(?<!\w)\'(?:\\.|[^\'\\])\''
    return re.sub(pattern, lambda found: "_" * len(found[0]), text)


def outermost(text, pattern):
    """Matches of the pattern outside all brackets."""
    plain = masked(text)
    for found in re.finditer(pattern, plain):
        before = plain[: found.start()]
        if sum(map(before.count, "([{")) == sum(map(before.count, ")]}")):
            yield found


class Mutator:
    def __init__(self):
        self.descriptions = []
        self.place = ""

    def switch(self, change):
        self.descriptions.append(f"{self.place}: {' '.join(change.split())}")
        return f"mutant({len(self.descriptions)})"

    def weakened(self, atom):
        for found in outermost(atom, r"\s(<|>|==)\s"):
            left, right = atom[: found.start()], atom[found.end() :]
            if found[1] == "==" and not re.search(r"sign\(\)|size\(|order\(\)", atom):
                break
            result = atom
            for operator in WEAKER[found[1]]:
                switch = self.switch(f"{operator} in {atom}")
                result = f"({switch} ? {left} {operator} {right} : {result})"
            return result
        return atom

    def condition(self, text, is_check):
        """A check may lose a conjunct or grow lenient; a decision may lose any operand."""
        if any(outermost(text, r"[?;]")):
            return text
        for joint, neutral in (("||", "false"), ("&&", "true")):
            cuts = list(outermost(text, re.escape(joint)))
            if cuts:
                starts = [0] + [cut.end() for cut in cuts]
                ends = [cut.start() for cut in cuts] + [len(text)]
                parts = []
                for start, end in zip(starts, ends, strict=True):
                    part = self.condition(text[start:end], is_check)
                    if joint == "&&" or not is_check:
                        switch = self.switch(f"drop {text[start:end]}")
                        part = f"({switch} ? {neutral} : bool({part}))"
                    parts.append(part)
                return joint.join(parts)
        return self.weakened(text) if is_check else text

    def mutate(self, path):
        text = path.read_text()
        plain = masked(text)
        deciding = path.stem in DECIDING or path.stem.endswith("claims")
        edits = []
        for found in re.finditer(rf"(?<![\w.:])(require|expect|if |{CHECKS})\(", plain):
            start = found.end()
            end = start + next(outermost(text[start:], r"\)")).start()
            line = text.count("\n", 0, start) + 1
            self.place = f"{path.name}:{line}"
            if re.search(r"(void|&) $", plain[: found.start()]):
                continue
            if text.split("\n")[line - 1].endswith("// Only a shortcut."):
                continue
            if found[1] in ("require", "expect"):
                end = start + next(outermost(text[start:end], ",")).start()
                check = text[start:end]
                switch = self.switch(f"remove {check}")
                edits.append((start, end, f"{switch} || ({self.condition(check, True)})"))
            elif found[1] != "if ":
                switch = self.switch(f"remove {text[found.start() : end + 1]}")
                edits.append((found.start(), found.start(), f"{switch} ? void() : (void)"))
            elif deciding and not any(outermost(text[start:end], "[^=!<>]=[^=]")):
                test = text[start:end]
                always, never = self.switch(f"always {test}"), self.switch(f"never {test}")
                inner = self.condition(test, False)
                edits.append((start, end, f"{always} || (!{never} && ({inner}))"))
        for start, end, replacement in sorted(edits, reverse=True):
            text = text[:start] + replacement + text[end:]
        return text


def build(folder, mutator):
    """The sources are compiled as one unit, and the tests as another."""
    shutil.copytree(SOURCE, folder / "src")
    for path in sorted((folder / "src").iterdir()):
        if path.name in sys.argv[1:] or len(sys.argv) == 1:
            path.write_text(mutator.mutate(path))
    (folder / "switch.hpp").write_text(SWITCH)
    sources = [f'#include "{path}"\n' for path in sorted((folder / "src").glob("*.cpp"))]
    (folder / "sources.cpp").write_text("".join(sources))
    # A test that includes a header of the verifier must get the mutated one.
    tests = [Path("tests/verify", f"{name}_test.cpp").read_text() for name in TESTS]
    (folder / "tests.cpp").write_text("".join(tests).replace("../../certify/verify/", ""))
    flags = "-std=c++20 -O0 -w -D_GLIBCXX_ASSERTIONS -DCOPOCERT_VERIFY_GMP"
    flags += f" -Icertify/verify/include -Itests -include {folder}/switch.hpp"
    compiler = [os.environ.get("CXX", "c++"), *flags.split()]

    def compiled(unit):
        subprocess.run([*compiler, "-c", f"{unit}.cpp", "-o", f"{unit}.o"], check=True)
        return f"{unit}.o"

    with ThreadPoolExecutor() as pool:
        objects = list(pool.map(compiled, [folder / "sources", folder / "tests"]))
    libraries = ["-lgtest_main", "-lgtest", "-lgmp", "-pthread"]
    subprocess.run([*compiler, *objects, "-o", folder / "mutants", *libraries], check=True)
    return folder / "mutants"


def passes(program, number):
    limits = "ulimit -v 2000000; ulimit -c 0; ulimit -t 30"
    run = subprocess.run(
        ["sh", "-c", f"{limits}; exec {program} --gtest_break_on_failure"],
        env={**os.environ, "MUTANT": str(number)},
        capture_output=True,
        check=False,
    )
    return run.returncode == 0


def main():
    mutator = Mutator()
    with tempfile.TemporaryDirectory() as folder:
        program = build(Path(folder), mutator)
        if not passes(program, 0):
            sys.exit("the tests fail without a mutant")
        numbers = range(1, len(mutator.descriptions) + 1)
        with ThreadPoolExecutor(int(os.environ.get("JOBS", os.cpu_count()))) as pool:
            survived = list(pool.map(lambda number: passes(program, number), numbers))
    for description, alive in zip(mutator.descriptions, survived, strict=True):
        if alive:
            print("survived:", description)
    print(f"{survived.count(False)} of {len(survived)} source mutants killed")
    sys.exit(any(survived))


if __name__ == "__main__":
    main()
