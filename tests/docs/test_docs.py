"""Runs every command and snippet of the manual, each page from top to bottom.

A fence's language says what happens to it:

    sh               is run, and must succeed
    console          lines after "$ " are run, and must print what follows; "..." matches anything
    text file=NAME   is written to that file
    python, c, cpp   is a whole program, and is run
    shell            installs or takes long, so only its syntax and its paths are checked
"""

import re
import sys
from pathlib import Path

import pytest
from harness import ROOT, compiler_flags, run

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]
each_page = pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
FENCE = re.compile(r"^```([^\n]*)\n(.*?)^```$", re.MULTILINE | re.DOTALL)


def run_session(text):
    for step in re.split(r"^\$ ", text, flags=re.MULTILINE)[1:]:
        command, expected = re.fullmatch(r"(.*?[^\\])\n(.*)", step, re.DOTALL).groups()
        done = run("bash", "-c", f"exec 2>&1\n{command}", status=None)
        failure_shown = re.search("^copocert:|rejected|malformed", expected, re.MULTILINE)
        assert done.returncode in (0, 3) or failure_shown, f"{command}\n{done.stdout}"
        pattern = ".*".join(re.escape(" ".join(part.split())) for part in expected.split("..."))
        assert re.fullmatch(pattern, " ".join(done.stdout.split())), f"{command}\n{done.stdout}"


def check_named_files(text):
    run("bash", "-n", input=text)
    for path in re.findall(r"(?<![\w/.])(?:tests|examples|lib|certify|\.ci)/[\w./-]*", text):
        assert (ROOT / path).exists(), path
    for name in re.findall(r"\bbenchmark_(\w+)", text):
        assert (ROOT / "tests" / "benchmarks" / f"{name}.cpp").exists(), name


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
            check_named_files(text)
        else:
            assert language in ("", "text"), f"nothing checks a fence of kind {language}"


@each_page
def test_links(page):
    for target in re.findall(r"\]\(([^)#:\s]+)(?:#[^)]*)?\)", FENCE.sub("", page.read_text())):
        assert (page.parent / target).exists(), target


def test_the_readme_lists_every_page():
    readme = PAGES[0].read_text()
    assert [page.name for page in PAGES[1:] if f"(docs/{page.name})" not in readme] == []
