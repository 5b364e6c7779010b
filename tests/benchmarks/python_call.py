"""A 5x5 separation from Python, beside the same call from C++. Each time is the least of 300."""

import subprocess
import timeit
from statistics import median_low

import numpy as np
from measuring import COMMANDS

import copocert

CASES = {
    "Example 4.4.1": np.loadtxt("examples/data/X.txt"),
    "circulant (5,3,0,0,3)": np.array([np.roll([5.0, 3, 0, 0, 3], k) for k in range(5)]),
}


def microseconds(X):
    return 1e6 * min(
        timeit.repeat(lambda: copocert.separate(X).cuts[0].array, number=1, repeat=300)
    )


def native_microseconds():
    table = subprocess.check_output(COMMANDS / "benchmark_call", text=True)
    rows = (row.strip("| ").split(" | ") for row in table.splitlines()[2:])
    return {name: float(time) for name, time in rows}


def main():
    # A shared machine's speed drifts, so the two take turns, and the median turn is reported.
    turns = {name: [] for name in CASES}
    for _ in range(9):
        for name, cpp in native_microseconds().items():
            python = microseconds(CASES[name])
            turns[name].append((python / cpp, cpp, python))
    print("| Matrix | C++, µs | Python, µs | Ratio |\n|---|---|---|---|")
    for name, timings in turns.items():
        ratio, cpp, python = median_low(timings)
        print(f"| {name} | {cpp:.0f} | {python:.0f} | {ratio:.2f} |")


if __name__ == "__main__":
    main()
