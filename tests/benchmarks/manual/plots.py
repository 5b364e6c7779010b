"""The manual's plots, as SVG files. The same results give the same bytes."""

from pathlib import Path

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.ticker import FuncFormatter, NullFormatter
from results import short

OURS, PEER = "#0b62a4", "#c2570c"  # Blue and orange differ for colour-blind readers too.
PLAIN_NUMBERS = FuncFormatter(lambda value, _: short(value))

matplotlib.rcParams.update(
    {
        "svg.fonttype": "none",
        "svg.hashsalt": "copocert",
        "font.size": 11,
        "axes.spines.top": False,
        "axes.spines.right": False,
        "axes.grid": True,
        "grid.color": "#e4e4e4",
        "axes.axisbelow": True,
        "legend.frameon": False,
    }
)


def axes_with_log_x(label: str, height: float = 3.4) -> Axes:
    axes = Figure(figsize=(7, height), layout="constrained").subplots()
    axes.set(xscale="log", xlabel=label)
    axes.xaxis.set_major_formatter(PLAIN_NUMBERS)
    axes.xaxis.set_minor_formatter(NullFormatter())
    return axes


def save(axes: Axes, path: Path) -> None:
    axes.legend(loc="lower center", bbox_to_anchor=(0.5, 1), ncols=2)
    path.parent.mkdir(exist_ok=True)
    assert isinstance(axes.figure, Figure)
    axes.figure.savefig(path, metadata=dict.fromkeys(["Creator", "Date", "Format", "Type"]))


def solved_within(
    ours: list[float], peer: list[float], name: str, limit: float, path: Path
) -> None:
    """How many instances each solves in a given time. The peer's runs were stopped at the limit."""
    axes = axes_with_log_x("Processor seconds for each instance")
    first, last = 0.7 * min(ours + peer), max(*ours, limit)
    for times, end, colour, label in (
        (sorted(ours), last, OURS, "copocert, proved and verified"),
        (sorted(t for t in peer if t < limit), limit, PEER, f"{name}, stopped after {limit:g} s"),
    ):
        counts = [*range(len(times) + 1), len(times)]
        axes.step([first, *times, end], counts, where="post", color=colour, label=label, lw=2)
    axes.set(ylabel=f"Instances solved, of {len(ours)}", xlim=(first, 1.1 * last))
    save(axes, path)


def paired_times(times: dict[str, tuple[float, float]], name: str, path: Path) -> None:
    """A line for each instance, with our milliseconds and the peer's."""
    axes = axes_with_log_x("Milliseconds", 1.2 + 0.24 * len(times))
    names = sorted(times, key=lambda instance: times[instance][1], reverse=True)
    ours, peer = zip(*(times[instance] for instance in names), strict=True)
    axes.hlines(names, ours, peer, color="#999999", zorder=1)
    axes.plot(ours, names, "o", color=OURS, label="copocert, proved and verified")
    axes.plot(peer, names, "x", color=PEER, label=f"{name}, with no proof", mew=2)
    save(axes, path)


def growth(counts: list[float], seconds: list[float], path: Path) -> None:
    axes = axes_with_log_x("Cuts in the round", 3)
    axes.plot(counts, seconds, "o-", color=OURS, label="the whole command")
    proportional = [seconds[-1] * count / counts[-1] for count in counts]
    axes.plot(counts, proportional, ":", color="#666666", label="in proportion to the cuts")
    axes.set(yscale="log", ylabel="Processor seconds")
    axes.yaxis.set_major_formatter(PLAIN_NUMBERS)
    save(axes, path)
