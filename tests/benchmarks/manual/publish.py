"""Puts measured results into the manual: its tables, its plots and the README's figures.

usage: python publish.py RESULTS
A page has each such part between the lines <!-- measured: NAME --> and <!-- end -->, and the
function of that name in parts.py writes it. A part whose results are missing stays as it is.
"""

import re
import sys
from pathlib import Path

import parts
from results import Results

PART = re.compile(r"(<!-- measured: (\w+) -->\n).*?(<!-- end -->)", re.DOTALL)


def publish(results: Results, page: Path) -> None:
    def rewritten(part: re.Match[str]) -> str:
        try:
            return f"{part[1]}\n{getattr(parts, part[2])(results).strip()}\n\n{part[3]}"
        except FileNotFoundError as error:
            print(f"{page.name}: '{part[2]}' stays as it is, since there is no {error.filename}")
            return part[0]

    page.write_text(PART.sub(rewritten, page.read_text()))


if __name__ == "__main__":
    if len(sys.argv) != 2:
        sys.exit(__doc__)
    for name in ("README.md", "docs/benchmarks.md"):
        publish(Results(Path(sys.argv[1])), parts.ROOT / name)
