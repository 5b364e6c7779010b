"""Reads the Markdown tables that the benchmarks print, and writes tables for the manual."""

import re
from collections.abc import Iterable, Sequence
from pathlib import Path

Row = dict[str, str]


def tables_in(text: str) -> list[list[Row]]:
    """Each table as its rows, and each row as its cells by their headings."""
    tables = []
    for block in re.findall(r"(?:^\|.*\n)+", text, re.MULTILINE):
        head, _, *rows = ([c.strip() for c in line.split("|")[1:-1]] for line in block.splitlines())
        tables.append([dict(zip(head, row, strict=True)) for row in rows])
    return tables


class Results:
    """A folder that measure.py filled. A result that it lacks raises FileNotFoundError."""

    def __init__(self, folder: Path) -> None:
        self.folder = folder

    def text(self, name: str) -> str:
        return (self.folder / f"{name}.md").read_text()

    def rows(self, name: str, table: int = 0) -> list[Row]:
        return tables_in(self.text(name))[table]

    def row(self, name: str, start: str, table: int = 0) -> Row:
        """The first row whose first cell starts so."""
        return next(r for r in self.rows(name, table) if next(iter(r.values())).startswith(start))

    def figure(self, name: str, pattern: str) -> str:
        """What the pattern's group matches in the sentences around the tables."""
        found = re.search(pattern, self.text(name))
        if found is None:
            raise ValueError(f"{name}.md has nothing like {pattern!r}")
        return found[1]


def table(head: Sequence[str], rows: Iterable[Iterable[object]]) -> str:
    lines = [f"| {' | '.join(map(str, row))} |" for row in (head, *rows)]
    return "\n".join([lines[0], "|" + "---|" * len(head), *lines[1:]])


def columns(rows: list[Row], headings: dict[str, str]) -> str:
    """A table of some columns, each under a new heading."""
    return table(list(headings.values()), ([row[old] for old in headings] for row in rows))


def short(value: float | str) -> str:
    """Two significant digits, with no exponent."""
    return f"{float(f'{float(value):.2g}'):,.10f}".rstrip("0").rstrip(".")
