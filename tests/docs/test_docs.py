"""Runs every command and snippet of the manual, each page from top to bottom.

A fence's language says what happens to it:

    sh               is run, and must succeed
    console          lines after "$ " are run, and must print what follows; "..." matches anything
    text file=NAME   is written to that file
    python, c, cpp   is a whole program, and is run
    shell            installs or builds, so its syntax and paths are checked here, and CI runs it
                     elsewhere: see RUN_ELSEWHERE
"""

import re
import sys
from pathlib import Path

import pytest
from harness import ROOT, compiler_flags, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
FENCE = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)

# The start of each command in a shell fence, the file that runs its like, and the words there.
RUN_ELSEWHERE = {
    "examples/quickstart.sh": (".ci/run", "examples/quickstart.sh"),
    "tests/run.sh": (".ci/run", "tests/run.sh"),
    "tests/benchmarks/run.sh": (".ci/run", "tests/benchmarks/run.sh examples/data call"),
    "cmake -S certify/verify": (".ci/run", "cmake -S certify/verify -B build-verify"),
    "lib/packaging/static_verifier.sh": (".ci/run", "lib/packaging/static_verifier.sh"),
    "certify/web/build.sh": ("tests/web/run.sh", "certify/web/build.sh"),
    "certify/lean/run.sh": (".ci/run", "certify/lean/run.sh"),
    ".ci/run": (".ci/run", "Passed"),
    "cmake --build build": ("tests/conftest.py", '"--install"'),
    "pip wheel .": ("lib/packaging/setup.sh", "pip wheel"),
    "pip install .": ("lib/packaging/setup.sh", "pip install --quiet --force-reinstall"),
    "export PATH=": ("tests/conftest.py", 'setenv("PATH"'),
}
# Fuzzing needs a build of its own with clang.
NOT_IN_CI = ("tests/fuzz/run.sh",)


def run_session(text):
    for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.fullmatch(r"(.*?[^\\])\n(.*)", step, re.DOTALL).groups()
        done = run("bash", "-c", f"exec 2>&1\n{command}", status=None)
        failure_shown = re.search("^copocert:|rejected|malformed", expected, re.MULTILINE)
        assert done.returncode in (0, 3) or failure_shown, f"{command}\n{done.stdout}"
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in expected.split("..."))
        assert re.fullmatch(pattern, " ".join(done.stdout.split())), f"{command}\n{done.stdout}"


def check_shell(text):
    run("bash", "-n", input=text)
    for path in re.findall(r"(?<![\w/.])(?:tests|examples|lib|certify|\.ci)/[\w./-]*", text):
        assert (ROOT / path).exists(), path
    for line in text.splitlines():
        assert line.startswith((*RUN_ELSEWHERE, *NOT_IN_CI)), f"nothing runs {line}"


def anchors(page):
    headings = re.findall(r"^#+ (.*)", FENCE.sub("", page.read_text()), re.MULTILINE)
    return [re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings]


@each_page
def test_snippets(page, request):
    for header, text in FENCE.findall(page.read_text()):
        language, _, name = header.partition(" file=")
        if name:
            Path(name).write_text(text)
        elif language == "sh":
            run("bash", "-e", "-o", "pipefail", "-c", text)
        elif language == "console":
            run_session(text)
        elif language == "python":
            Path("snippet.py").write_text(text)
            run(sys.executable, "snippet.py")
        elif language in ("c", "cpp"):
            Path(f"snippet.{language}").write_text(text)
            compiler = ["cc"] if language == "c" else ["c++", "-std=c++20"]
            run(
                *compiler, f"snippet.{language}", *compiler_flags(request.getfixturevalue("prefix"))
            )
            run("./a.out")
        elif language == "shell":
            check_shell(text)
        else:
            assert language in ("", "text"), f"nothing checks a fence of kind {language}"


@each_page
def test_links(page):
    prose = FENCE.sub("", page.read_text())
    for path, anchor in re.findall(r"\]\(([^)#:\s]*)(?:#([^)]*))?\)", prose):
        target = page.parent / path if path else page
        assert target.exists(), path
        assert not anchor or anchor in anchors(target), f"{path}#{anchor}"


@pytest.mark.parametrize("command", RUN_ELSEWHERE)
def test_ci_runs_the_shell_commands(command):
    path, words = RUN_ELSEWHERE[command]
    assert words in (ROOT / path).read_text()


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []


@pytest.mark.parametrize("command", ["copositive", "separate", "factor", "bound", "sdp"])
def test_every_option_is_described(command):
    options = set(re.findall(r"--[a-z-]+", run("copocert", command, "--help").stdout))
    names = [
        "commands",
        command,
        "formats",
        "own-solve",
        *(["solve"] if command == "bound" else []),
    ]
    text = "".join((ROOT / "docs" / f"{name}.md").read_text() for name in names)
    assert options - set(re.findall(r"--[a-z-]+", text)) == set()


def test_every_benchmark_is_named_with_its_results():
    page = (ROOT / "docs" / "benchmarks.md").read_text()
    programs = [
        path.stem
        for path in (ROOT / "tests" / "benchmarks").iterdir()
        if path.suffix == ".cpp" or (path.suffix == ".py" and "__main__" in path.read_text())
    ]
    assert [name for name in programs if f"`{name}`" not in page] == []


def test_each_measured_part_has_a_function_that_writes_it():
    source = (ROOT / "tests" / "benchmarks" / "manual" / "parts.py").read_text()
    text = "".join(page.read_text() for page in PAGES)
    names = re.findall(r"<!-- measured: (\w+) -->", text)
    assert len(names) == text.count("<!-- end -->") > 0
    assert [name for name in names if f"def {name}(results" not in source] == []
