"""Each function writes the part of the manual that has its name; see publish.py."""

import re
from pathlib import Path
from statistics import geometric_mean

import plots
from results import Results, Row, columns, short, table, tables_in

ROOT = Path(__file__).resolve().parents[3]
PLOTS = ROOT / "docs" / "plots"
SCIP_HEADING = re.compile(r"SCIP s \(at most (\d+)\)")
MEAN = re.compile(r"geometric mean (\S+) s")


def machine(results: Results) -> str:
    return results.text("machine")


def copositive(results: Results) -> str:
    names = {"Family": "Family", "n": "n", "Verdict": "Verdict", "In all s": "Seconds"}
    names |= {"Verify s": "Of these, verifying", "Certificate MB": "Certificate, MB"}
    return columns(results.rows("copositive"), names | {"coposit s": "coposit, seconds"})


def harder_table(rows: list[Row]) -> str:
    text = columns(
        rows, {"work": "Instances", "this build": "copocert", "uncertified peer": "Peer"}
    )
    return text.replace("gurobipy", "Gurobi").replace("highspy", "HiGHS")


def tight_cuts(results: Results) -> str:
    return harder_table([row for row in results.rows("harder") if "Tight" in row["work"]])


def quadratic_programs(results: Results) -> str:
    return harder_table(results.rows("harder-small"))


def randqp(results: Results) -> str:
    return harder_table([results.row("harder", "RandQP")])


def cliques(results: Results) -> str:
    rows = [row for row in results.rows("harder") if "Clique" in row["work"]]
    return columns(rows, {"work": "Instance", "this build": "Time, and certificate"})


def cut_milliseconds(results: Results, start: str) -> float:
    return float(results.row("five", start)["Microseconds"]) / 1000


def five_by_five(results: Results) -> str:
    rows = [["CSDP, with no proof", short(cut_milliseconds(results, "one bare")), ""]]
    for method in ("`auto`", "`boundary`", "`horn`"):
        times = [cut_milliseconds(results, f"{method}: {part}") for part in ("with", "the verif")]
        rows.append([f"`--method {method[1:]}", *map(short, times)])
    return table(["Method", "Milliseconds", "Of these, verifying"], rows)


def python_call(results: Results) -> str:
    rows = results.rows("python_call")
    extra = max(float(row["Python, µs"]) - float(row["C++, µs"]) for row in rows) / 1000
    return f"Calling from Python adds at most {short(extra)} ms."


def rounds(results: Results) -> str:
    rows = results.rows("rounds")
    counts, rates = (
        [float(row[name].replace(",", "")) for row in rows] for name in ("Cuts", "Cuts a second")
    )
    plots.growth(
        counts, [n / rate for n, rate in zip(counts, rates, strict=True)], PLOTS / "rounds.svg"
    )
    return (
        "![The time of a round against its number of cuts](plots/rounds.svg)\n\n"
        f"The largest round gives {short(rates[-1])} verified cuts a second."
    )


def own_solve(results: Results) -> str:
    names = {"instance": "Instance", "solver": "Solver", "loss / residual": "Loss / residual"}
    names |= {"solve s": "Solving, s", "bound s": "Certifying, s"}
    return columns(results.rows("own_solve"), names).replace("CLARABEL", "Clarabel")


def factor_families(results: Results) -> str:
    names = {"Family": "Family", "factored": "Factored", "cut": "Cut off", "unknown": "Unknown"}
    names |= {"median ms": "Median, ms", "longest ms": "Longest, ms"}
    return columns(results.rows("factor", 1), names)


def factor_seconds(row: Row) -> str:
    return short(float(row["floating point, ms"]) * float(row["with verifier / floating"]) / 1000)


def factor_cost(results: Results) -> str:
    seconds = {(row["n"], row["B filled"]): factor_seconds(row) for row in results.rows("factor")}
    orders = dict.fromkeys(n for n, _ in seconds)
    rows = ([n, seconds[n, "50%"], seconds[n, "100%"]] for n in orders)
    return table(["n", "Half of B filled, s", "All of B filled, s"], rows)


def box_times(results: Results) -> tuple[list[float], list[float], float]:
    """Ours, SCIP's, and SCIP's limit."""
    rows = results.rows("box")
    (heading,) = filter(None, map(SCIP_HEADING.match, rows[0]))
    ours, scip = ([float(row[name]) for row in rows] for name in ("s", heading[0]))
    return ours, scip, float(heading[1])


def box_qps(results: Results) -> str:
    ours, scip, limit = box_times(results)
    plots.solved_within(ours, scip, "SCIP", limit, PLOTS / "box-qps.svg")
    exact = sum(row["verdict"] == "optimal" for row in results.rows("box"))
    return (
        "![Box QPs solved within a given time, by copocert and by SCIP](plots/box-qps.svg)\n\n"
        f"copocert takes {short(geometric_mean(ours))} s in the geometric mean and "
        f"{short(max(ours))} s at most, and proves {exact} of the optima exactly.\n"
        f"SCIP reaches its limit on {scip.count(limit)} of the {len(scip)}."
    )


def discrete(results: Results) -> str:
    rows = [*results.rows("discrete", 0), *results.rows("discrete", 1)]
    rows = [row | {"instance": re.sub(r"\.(dat|sparse)$", "", row["instance"])} for row in rows]
    names = {"instance": "Instance", "verdict": "Verdict", "s": "Seconds", "kB": "Certificate, kB"}
    return columns(rows, names)


def box_cuts(results: Results) -> str:
    names = {"cuts": "Cuts", "closed at the root": "Closed without branching", "nodes": "Nodes"}
    return columns(results.rows("box_cuts", 1), names | {"processor s": "Seconds in all"})


def steering(results: Results) -> str:
    rows = results.rows("relaxations", 1)
    return columns(rows, {heading: heading for heading in rows[0]})


def theta(results: Results) -> str:
    # Two columns are headed "s", so the cells are taken by their places.
    cells = results.figure("theta", r"\| 100 \| (.*) \|").split(" | ")
    return (
        f"copocert proves ϑ′ ≤ {cells[0]} in {cells[1]} s. CSDP finds {cells[2]} in {cells[3]} s."
    )


def sdp_ratio(results: Results) -> str:
    return short(results.figure("sdp", r"take (\S+) times"))


def sdplib(results: Results) -> str:
    rows = results.rows("sdp")
    times = {r["Problem"]: (float(r["ms"]), float(r["ms"]) / float(r["To CSDP"])) for r in rows}
    plots.paired_times(times, "CSDP", PLOTS / "sdplib.svg")
    return (
        "![The times of copocert and CSDP on each problem](plots/sdplib.svg)\n\n"
        f"The well-posed ones take {sdp_ratio(results)} times CSDP's time, in the geometric mean."
    )


def whole_table(results: Results, name: str) -> str:
    rows = results.rows(name)
    return columns(rows, {heading: heading for heading in rows[0]})


def frontier(results: Results) -> str:
    return whole_table(results, "frontier")


def scaling(results: Results) -> str:
    return whole_table(results, "scaling")


def threads(results: Results) -> str:
    return whole_table(results, "threads")


def resume(results: Results) -> str:
    return whole_table(results, "resume")


def lean_checker(results: Results) -> str:
    mean = results.figure("lean_checker", r"(The geometric mean .*)")
    return f"{whole_table(results, 'lean_checker')}\n\n{mean}"


def cluster(results: Results) -> str:
    rows = []
    for section in results.text("cluster").split("### ")[1:]:
        title = section.partition("\n")[0]
        rows += [[title, r["cluster"], r["s"], r["speed-up"]] for r in tables_in(section)[0]]
    return table(["Search", "Cluster", "Seconds by the clock", "Speed-up"], rows)


def limits(results: Results) -> str:
    rows = results.rows("limits")
    seconds, megabytes = (max(float(row[name]) for row in rows) for name in ("s", "MB"))
    return f"All {len(rows)} jobs end within {seconds} s, the check included, and {megabytes:g} MB."


def compare(results: Results) -> str:
    rows = results.rows("compare")
    lost = [line for line in results.text("compare").splitlines() if line.startswith("- ")]
    worse = sum("times as slow" not in line for line in lost)
    shown = [
        row
        for row in rows
        if max(map(float, row["Seconds"].split("→"))) > 0.5 and abs(float(row["Ratio"]) - 1) > 0.1
    ]
    shown.sort(key=lambda row: float(row["Ratio"]))
    return (
        f"Of the answers in {len(rows)} families, {worse or 'none'} got worse. These families take "
        "over half a second, and differ by more than a tenth:\n\n"
        + columns(shown, {"Family": "Family", "Ratio": "Time, over that of 1.0.0"})
    )


def headlines(results: Results) -> str:
    """The README's table."""

    def matrix(family: str) -> list[str]:
        row = results.row("copositive", family)
        peer = row["coposit s"].replace(">", "over")
        peer = short(peer) if peer[0].isdigit() else peer
        return [f"{short(row['In all s'])} s", f"coposit: {peer} s"]

    def programs(title: str, peer: str) -> list[str]:
        row = results.row("harder-small", title)
        cells = (row["this build"], row["uncertified peer"])
        ours, theirs = (short(MEAN.findall(cell)[0]) for cell in cells)
        return [f"{ours} s", f"{peer}: {theirs} s"]

    ours, scip, limit = box_times(results)
    stopped = f"SCIP: over {limit:g} s on {scip.count(limit)} of {len(scip)}"
    cut, csdp = (short(cut_milliseconds(results, row)) for row in ("`auto`: with", "one bare"))
    rows = [
        ["Cut off a 5 × 5 matrix", f"{cut} ms", f"CSDP: {csdp} ms"],
        ["Prove a 200 × 200 matrix BBᵀ + N copositive", *matrix("psd-plus-sparse")],
        ["Prove the 300 × 300 matrix of a random graph copositive", *matrix("graph-unscaled")],
        ["Solve a box QP with 20 to 60 variables", f"{short(geometric_mean(ours))} s", stopped],
        ["Solve a concave QP of GLOBALLib", *programs("Concave", "Gurobi")],
        ["Solve a convex QP with up to 200 variables", *programs("Convex", "HiGHS")],
        ["Enclose a well-posed SDP of SDPLIB", f"{sdp_ratio(results)} times the peer's", "CSDP"],
    ]
    return table(["Job", "copocert", "Peer"], rows)
