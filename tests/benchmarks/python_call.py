"""A 5x5 separation from Python, beside the same call from C++. Each time is the least of 300."""

import subprocess
import timeit

import numpy as np

import copocert

CASES = {
    "Example 4.4.1": np.loadtxt("examples/data/X.txt"),
    "circulant (5,3,0,0,3)": np.array([np.roll([5.0, 3, 0, 0, 3], k) for k in range(5)]),
}


def microseconds(X):
    return 1e6 * min(
        timeit.repeat(lambda: copocert.separate(X).cuts[0].array, number=1, repeat=300)
    )


def main():
    table = subprocess.check_output("build/bin/benchmark_call", text=True)
    native = dict(row.strip("| ").split(" | ") for row in table.splitlines()[2:])
    print("| Matrix | C++, µs | Python, µs | Ratio (target 1.5) |\n|---|---|---|---|")
    for name, X in CASES.items():
        cpp, python = float(native[name]), microseconds(X)
        print(f"| {name} | {cpp:.0f} | {python:.0f} | {python / cpp:.2f} |")


if __name__ == "__main__":
    main()
