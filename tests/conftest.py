"""The tests in Python use the commands in build/bin and the installed wheel: see tests/run.sh."""

import shutil

import pytest
from harness import BUILD, DATA, run


@pytest.fixture(autouse=True)
def scratch_folder(tmp_path, monkeypatch):
    """Each test starts in a folder of its own, with the example files and the two commands."""
    shutil.copytree(DATA, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("PATH", str(BUILD / "bin"), prepend=":")


@pytest.fixture(scope="session")
def prefix(tmp_path_factory):
    """An installation outside the checkout, moved once to show that it does not mind."""
    folder = tmp_path_factory.mktemp("installed")
    run("cmake", "--install", BUILD, "--prefix", folder / "first")
    return (folder / "first").rename(folder / "moved")
