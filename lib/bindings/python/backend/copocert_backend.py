"""scikit-build-core's build backend, followed by auditwheel.

So a wheel carries its native libraries, however it was asked for. With COPOCERT_SYSTEM_LIBRARIES=1,
or where auditwheel fails, it is a small wheel instead, which loads them from the system.
"""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import Any

from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403 (the hooks that need no change)


def build_wheel(  # type: ignore[no-redef]
    wheel_directory: str, config_settings: Any = None, metadata_directory: str | None = None
) -> str:
    if os.environ.get("COPOCERT_SYSTEM_LIBRARIES") == "1":
        return build.build_wheel(wheel_directory, config_settings, metadata_directory)
    with tempfile.TemporaryDirectory() as plain, tempfile.TemporaryDirectory() as repaired:
        wheel = Path(plain, build.build_wheel(plain, config_settings, metadata_directory))
        auditwheel = [sys.executable, "-m", "auditwheel", "repair", "--wheel-dir", repaired]
        if subprocess.run([*auditwheel, str(wheel)], check=False).returncode == 0:
            (wheel,) = Path(repaired).glob("*.whl")
        else:  # It refuses a system that is newer than itself, which must not stop an installation.
            print(
                f"auditwheel failed, so {wheel.name} needs the system's libraries", file=sys.stderr
            )
        os.makedirs(wheel_directory, exist_ok=True)
        shutil.copy(wheel, wheel_directory)
        return wheel.name
