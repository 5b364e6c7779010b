"""The examples in C, C++, Julia and Octave, on an installed library outside the checkout."""

import os
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from harness import ROOT, compiler_flags, run, verified, write_rows

EXAMPLES = ROOT / "examples"


def test_a_lemma_proved_with_the_installed_library(prefix):
    shutil.copytree(EXAMPLES / "lemma", "source")
    run("cmake", "-S", "source", "-B", "built", f"-DCMAKE_PREFIX_PATH={prefix}")
    run("cmake", "--build", "built")
    run("built/lemma")
    assert verified("lemma5.cert", "--matrix", "horn.txt")["claim"] == "copositive"
    verified("lemma9.cert")
    run("built/theorem")
    assert verified("theorem.cert")["claim"] == "copositive"


def test_the_c_library_exports_only_what_its_header_declares(prefix):
    header = (prefix / "include" / "copocert" / "copocert.h").read_text()
    declared = set(re.findall(r"\b(copocert_\w+)\(", header))
    (library,) = prefix.rglob("libcopocert_c.so")
    symbols = run("nm", "--dynamic", "--defined-only", library).stdout.splitlines()

    assert {line.split()[-1] for line in symbols} == declared


def test_a_c_program_built_with_pkg_config(prefix):
    source = EXAMPLES / "callback" / "callback.c"
    run(
        "cc",
        "-std=c99",
        "-Wall",
        "-Wextra",
        "-Wpedantic",
        "-Werror",
        source,
        *compiler_flags(prefix),
    )
    assert "a cut with violation -" in run("./a.out").stdout
    assert verified("callback.cert")["claim"] == "not-completely-positive"


def needs(program):
    return pytest.mark.skipif(not shutil.which(program), reason=f"{program} is not installed")


def check_cut_example(output, certificate):
    """The printed cut is the certificate's, and cuts off the example's X by the printed amount."""
    violation = float(re.search(r"violation (\S+):", output)[1])
    rows = re.findall(r"^(?: +-?\d\S*){5}$", output, re.MULTILINE)
    V = [[Fraction(float(entry)) for entry in row.split()] for row in rows]
    X = [[(5, 3, 0, 0, 3)[j - i] for j in range(5)] for i in range(5)]
    product = sum(V[i][j] * X[i][j] for i in range(5) for j in range(5))
    assert product < 0 and violation == pytest.approx(float(product), rel=1e-5)
    subject = ["--matrix", write_rows("X.txt", X), "--cut", write_rows("V.txt", V)]
    assert verified(certificate, *subject)["claim"] == "not-completely-positive"
    assert "verified: the 5x5 matrix is not completely positive" in output
    assert re.search("refused: .*symmetric", output)


@needs("julia")
def test_the_julia_example(prefix):
    (library,) = prefix.rglob("libcopocert_c.so")
    julia = ["julia", "--startup-file=no", "--depwarn=error", EXAMPLES / "julia" / "separate.jl"]
    done = run(*julia, env=os.environ | {"COPOCERT_LIBRARY": str(library)})
    check_cut_example(done.stdout, "julia.cert")
    assert done.stderr == ""


@needs("mkoctfile")
def test_the_octave_example(prefix):
    shutil.copytree(EXAMPLES / "octave", ".", dirs_exist_ok=True)
    strict = os.environ | {"CFLAGS": "-std=c99 -Wall -Wextra -Wpedantic -Werror"}
    run("mkoctfile", "--mex", "copocert_cuts.c", *compiler_flags(prefix), env=strict)
    check_cut_example(run("octave-cli", "--norc", "separate.m").stdout, "octave.cert")


def test_a_program_that_links_the_verifier_alone(prefix):
    Path("CMakeLists.txt").write_text(
        "cmake_minimum_required(VERSION 3.22)\nproject(check CXX)\n"
        "find_package(copocert REQUIRED COMPONENTS verify)\nadd_executable(check check.cpp)\n"
        "target_link_libraries(check copocert::verify)\n"
    )
    Path("check.cpp").write_text(
        "#include <copocert/verify.hpp>\n#include <iostream>\n"
        "int main() { return static_cast<int>(copocert::verify::check(std::cin).status); }\n"
    )
    run(
        "cmake",
        "-B",
        "built",
        f"-DCMAKE_PREFIX_PATH={prefix}",
        "-DCMAKE_DISABLE_FIND_PACKAGE_fmt=1",
    )
    run("cmake", "--build", "built")
    run("built/check", input=run("copocert", "separate", "X.txt", "-o", "-").stdout)
    run("built/check", input="copocert 1", status=2)


def test_a_foreign_cut_is_repaired():
    output = run(EXAMPLES / "repair.sh").stdout
    assert "not-copositive" in output and "repaired.cert: accepted" in output
