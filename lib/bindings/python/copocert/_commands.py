"""Entry points that hand over to the two native commands inside the package."""

import os
import signal
import sys
from pathlib import Path

from . import _native


def _become(name: str) -> None:
    program = Path(_native.__file__).parent / "bin" / name
    signal.signal(signal.SIGPIPE, signal.SIG_DFL)  # Python ignores it, and exec would keep that.
    os.execv(program, [name, *sys.argv[1:]])


def prove() -> None:
    _become("copocert")


def verify() -> None:
    _become("copocert-verify")
