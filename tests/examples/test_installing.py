"""The main job from each way of installing, outside the checkout, and what the wheel carries."""

import os
import platform
import re
import sys
import zipfile
from pathlib import Path

import pytest
from harness import BUILD, ROOT, run

MAIN_JOB = """
import copocert, copocert._native
result = copocert.separate("X.txt")
assert result.verdict == "not-completely-positive" and copocert.verify(result.certificate)
print(copocert._native.__file__)
"""

# Every library that a wheel may carry, by the name in docs/install.md, and the licence that we take
# it under. A new one is added here only after reading its terms. None may be the GPL.
CARRIED = {
    "libflint": ("FLINT", "LGPL-2.1+"),
    "libfmt": ("fmt", "MIT"),
    "libgmp": ("GMP", "LGPL-3+"),
    "libhwy": ("Highway", "Apache-2.0"),
    "libmpfr": ("MPFR", "LGPL-3+"),
    "libopenblas": ("OpenBLAS", "BSD-3-Clause"),
}
# What every manylinux system has, so that a wheel only loads it.
OF_THE_SYSTEM = {"libc", "libm", "libmvec", "libpthread", "libdl", "libgcc_s", "libstdc++", "libz"}
MOST_BYTES = 45_000_000


def stem(library):
    return re.match(r"[a-z_+0-9]+", Path(library).name)[0]


def main_job(folder):
    assert (
        "not-completely-positive"
        in run(folder / "copocert", "separate", "X.txt", "-o", "X.cert").stdout
    )
    run(folder / "copocert-verify", "X.cert", "--matrix", "X.txt")


def install_in_new_environment(requirement, *options, **settings):
    """Returns the path of the extension module, once the main job has run there."""
    run(sys.executable, "-m", "venv", "--without-pip", "new")
    pip = [sys.executable, "-m", "pip", "--python", "new/bin/python"]
    run(*pip, "install", "--no-deps", requirement, *options, **settings)
    main_job(Path("new/bin"))
    module = Path(run("new/bin/python", "-c", MAIN_JOB).stdout.strip())
    assert module.is_relative_to(Path("new").resolve())
    return module


@pytest.fixture(scope="module")
def wheel():
    (path,) = (BUILD / "wheel").glob("*.whl")
    return path


@pytest.fixture(scope="module")
def unpacked(wheel, tmp_path_factory):
    """The files of a wheel that carries its libraries."""
    if "manylinux" not in wheel.name and platform.libc_ver()[1].split(".") > ["2", "41"]:
        pytest.skip("this glibc is too new for auditwheel")
    folder = tmp_path_factory.mktemp("unpacked")
    with zipfile.ZipFile(wheel) as archive:
        for name in archive.namelist():
            Path(archive.extract(name, folder)).chmod(0o755)
    return folder


def test_the_main_job_from_a_prefix(prefix):
    main_job(prefix / "bin")


def test_the_main_job_from_the_wheel(wheel):
    module = install_in_new_environment(wheel)
    assert module.with_name("_native.pyi").exists() and module.with_name("py.typed").exists()


@pytest.mark.skipif(
    "COPOCERT_TEST_GIT" not in os.environ,
    reason="builds a second wheel, from the last commit: COPOCERT_TEST_GIT=1 tests/run.sh",
)
def test_the_main_job_from_a_git_url():
    # pip clones into TMPDIR. A build folder inside that clone lets ccache supply the library.
    settings = {"TMPDIR": os.getcwd(), "CCACHE_BASEDIR": os.getcwd(), "SKBUILD_BUILD_DIR": "build"}
    install_in_new_environment(f"git+{ROOT.as_uri()}", "--no-cache-dir", env=os.environ | settings)


def test_each_library_of_the_wheel_has_a_known_licence_that_is_not_the_gpl(unpacked):
    carried = sorted(stem(path) for path in (unpacked / "copocert.libs").iterdir())
    assert carried == sorted(CARRIED)
    manual = (ROOT / "docs" / "install.md").read_text()
    for name, licence in CARRIED.values():
        assert not re.match("A?GPL", licence)
        assert re.search(rf"\| {name}\b[^|]*\| {re.escape(licence)}", manual), name


def test_the_wheel_loads_nothing_else_but_the_base_of_the_system(unpacked):
    package = unpacked / "copocert"
    for binary in (*package.glob("_native*.so"), *(package / "bin").iterdir()):
        loaded = re.findall(r"(\S+) => (\S+)", run("ldd", binary).stdout)
        outside = {stem(name) for name, path in loaded if not path.startswith(str(unpacked))}
        assert "libc" in outside and outside <= OF_THE_SYSTEM


def test_the_wheel_is_small(unpacked):
    assert sum(path.stat().st_size for path in unpacked.rglob("*") if path.is_file()) < MOST_BYTES


@pytest.mark.parametrize(
    ("design", "flag", "kernels"),
    [
        ("Core2", "ssse3", "Prescott"),
        ("Nehalem", "sse4_2", "Nehalem"),
        ("Sandybridge", "avx", "Sandybridge"),
        ("Piledriver", "avx", "Sandybridge"),
        ("Haswell", "avx2", "Haswell"),
        ("Zen", "avx2", "Zen"),
        ("SkylakeX", "avx512vl", "SkylakeX"),
    ],
)
def test_the_wheel_has_kernels_for_each_kind_of_vector_unit(unpacked, design, flag, kernels):
    if flag not in Path("/proc/cpuinfo").read_text().split():
        pytest.skip(f"this processor has no {flag}")
    command = [unpacked / "copocert" / "bin" / "copocert", "bound", "G8.dimacs"]
    settings = os.environ | {"OPENBLAS_CORETYPE": design, "OPENBLAS_VERBOSE": "2"}
    done = run(*command, "--problem", "stable-set", "--solve", env=settings)
    assert f"Core: {kernels}" in done.stderr and "optimum = 3" in done.stdout


def test_a_wheel_that_auditwheel_refuses_is_kept(monkeypatch, capfd):
    monkeypatch.syspath_prepend(ROOT / "lib/bindings/python/backend")
    monkeypatch.delenv("COPOCERT_SYSTEM_LIBRARIES", raising=False)
    import copocert_backend

    name = "copocert-1-py3-none-linux_x86_64.whl"

    def build_plain_wheel(folder, *_):
        with zipfile.ZipFile(Path(folder, name), "w") as archive:
            archive.writestr("beyond repair", "")
        return name

    monkeypatch.setattr(copocert_backend.build, "build_wheel", build_plain_wheel)
    assert copocert_backend.build_wheel("dist") == name
    assert zipfile.ZipFile(Path("dist", name)).namelist() == ["beyond repair"]
    assert "needs the system's libraries" in capfd.readouterr().err


def test_a_library_that_cannot_be_made_lean_is_left_with_a_warning(monkeypatch, capfd):
    monkeypatch.syspath_prepend(ROOT / "lib/bindings/python/backend")
    import copocert_libraries

    monkeypatch.setattr(copocert_libraries, "SHARED_KERNELS", {"NO_SUCH_DESIGN": "HASWELL"})
    monkeypatch.setattr(platform, "machine", lambda: "x86_64")
    Path("copies").mkdir()
    copocert_libraries.make_lean_copies([BUILD / "bin" / "copocert"], Path("copies").resolve())
    assert list(Path("copies").glob("libopenblas*")) == []
    assert "carries the system's libopenblas" in capfd.readouterr().err
