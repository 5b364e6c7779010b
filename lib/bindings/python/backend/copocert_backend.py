"""scikit-build-core's build backend, followed by auditwheel.

So a wheel carries its native libraries, however it was asked for. With COPOCERT_SYSTEM_LIBRARIES=1,
or where auditwheel fails, it is a small wheel instead, which loads them from the system.
"""

import os
import shutil
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path
from typing import Any

from copocert_libraries import make_lean_copies
from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403 (the hooks that need no change)


def with_libraries(wheel: Path, scratch: Path) -> Path:
    """Makes a wheel that carries the libraries which this one loads."""
    unpacked, copies, repaired = (scratch / name for name in ("unpacked", "copies", "repaired"))
    with zipfile.ZipFile(wheel) as archive:
        names = [name for name in archive.namelist() if archive.read(name).startswith(b"\x7fELF")]
        binaries = [Path(archive.extract(name, unpacked)) for name in names]
    for binary in binaries:
        binary.chmod(0o755)
    copies.mkdir()
    make_lean_copies(binaries, copies)
    # auditwheel looks for libraries as the loader does, and so finds the copies first.
    search_path = os.pathsep.join(filter(None, [str(copies), os.environ.get("LD_LIBRARY_PATH")]))
    subprocess.run(
        [sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", repaired, wheel],
        env=os.environ | {"LD_LIBRARY_PATH": search_path},
        check=True,
    )
    (result,) = repaired.glob("*.whl")
    return result


def build_wheel(  # type: ignore[no-redef]
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    if os.environ.get("COPOCERT_SYSTEM_LIBRARIES") == "1":
        return build.build_wheel(wheel_directory, config_settings, metadata_directory)
    with tempfile.TemporaryDirectory() as scratch:
        wheel = Path(scratch, build.build_wheel(scratch, config_settings, metadata_directory))
        try:
            wheel = with_libraries(wheel, Path(scratch))
        except (OSError, subprocess.CalledProcessError):
            # auditwheel refuses a system that is newer than itself. That must not stop an install.
            print(
                f"auditwheel failed, so {wheel.name} needs the system's libraries", file=sys.stderr
            )
        os.makedirs(wheel_directory, exist_ok=True)
        shutil.copy(wheel, wheel_directory)
        return wheel.name
