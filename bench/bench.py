"""Measures Evoscope's speed beside pagmo, Minion and SciPy, and prints Markdown tables."""

import argparse
import sys
from contextlib import ExitStack
from statistics import geometric_mean

import ours
import peers
from tables import conditions, ns, show, table, times_as_fast, write_manual
from timing import DE, Contestant, Job, measure

PEERS: dict[str, Contestant] = {"pagmo": peers.pagmo, "Minion": peers.minion, "SciPy": peers.scipy_de}
OURS = ["native", *ours.BROWSERS]
SCRIPT = "DE in JavaScript, Chromium"
BUDGETS = {10: 20_000, 30: 20_000, 100: 8_000}
PARTS = ["cec2014", "cec2005", "algorithms", "scaling"]

# Nanoseconds per evaluation, by contestant, for each function in turn.
Times = dict[str, list[float]]


def time_cec2014(contestants: dict[str, Contestant], dim: int, repeats: int) -> Times:
    """All thirty functions. Our three builds must agree to the bit."""
    times: Times = {name: [] for name in contestants}
    for number in range(1, 31):
        job = Job(DE, f"cec2014:{number}", dim, BUDGETS[dim])
        print(f"{job.problem}, D={dim}", file=sys.stderr)
        costs = measure({name: (run, job) for name, run in contestants.items()}, repeats)
        bests = {name: cost.best for name, cost in costs.items() if name in OURS}
        if len(set(bests.values())) > 1:
            sys.exit(f"our builds disagree on {job.link}: {bests}")
        for name, cost in costs.items():
            times[name].append(cost.ns)
    return times


def function_table(times: Times) -> str:
    """One row for each function."""
    rows = [[f"F{i + 1}", *(ns(column[i]) for column in times.values())] for i in range(30)]
    means = ["geometric mean", *(ns(geometric_mean(column)) for column in times.values())]
    return table(["ns per evaluation", *times], [*rows, means])


def times_table(by_dim: dict[int, Times]) -> str:
    """One row for each dimension."""
    rows = [[f"D={dim}", *(ns(geometric_mean(column)) for column in times.values())] for dim, times in by_dim.items()]
    return table(["ns per evaluation, geometric mean", *next(iter(by_dim.values()))], rows)


def summary_table(by_dim: dict[int, Times]) -> str:
    """How many times faster than pagmo each contestant is: the geometric mean, and the least."""

    def cell(times: Times, name: str) -> str:
        ratios = [theirs / own for theirs, own in zip(times["pagmo"], times[name], strict=True)]
        least = min(ratios)
        return f"**{times_as_fast(geometric_mean(ratios))}** ({times_as_fast(least)} on F{ratios.index(least) + 1})"

    names = [name for name in next(iter(by_dim.values())) if name != "pagmo"]
    rows = [
        [f"Evoscope, {name}" if name in OURS else name, *(cell(t, name) for t in by_dim.values())] for name in names
    ]
    return table(["speed against pagmo (and at worst)", *(f"D={dim}" for dim in by_dim)], rows)


def cec2005_tables(pagmo: float, repeats: int) -> tuple[str, str]:
    """DE and RTDE natively at D=30: on each function, beside pagmo's mean on CEC2014, and over the suite."""
    rows, ratios, totals = [], [], [0.0, 0.0]
    for number in range(1, 26):
        # Long enough for several of RTDE's local and global stages.
        jobs = {name: Job(f"{name},N=100", f"cec2005:{number}", 30, 30_000) for name in ("de", "rtde")}
        print(jobs["de"].problem, file=sys.stderr)
        costs = measure({name: (ours.native, job) for name, job in jobs.items()}, repeats)
        de, rtde = costs["de"].ns, costs["rtde"].ns
        ratios.append(rtde / de)
        totals = [totals[0] + de, totals[1] + rtde]
        rows.append([f"F{number}", ns(de), f"{de / pagmo:.2f}", ns(rtde), f"{rtde / de:.2f}"])
    suite = [
        ["all 25, total", *map(ns, totals), f"**{totals[1] / totals[0]:.2f}**"],
        ["geometric mean of the ratios", "", "", f"{geometric_mean(ratios):.2f}"],
    ]
    return (
        table(["CEC2005, D=30", "DE, ns", f"÷ pagmo's {ns(pagmo)} ns", "RTDE, ns", "RTDE ÷ DE"], rows),
        table(["CEC2005, D=30", "DE, ns", "RTDE, ns", "RTDE ÷ DE"], suite),
    )


def algorithm_table(contestants: dict[str, Contestant], repeats: int) -> str:
    """The papers' algorithms, with their defaults, on CEC2014 F9 at D=30."""
    algorithms = {"DE": "de,N=100", "EODE": "eode", "EDA-M/D": "eda-md", "RTDE": "rtde", "DE-EO": "de-eo"}
    builds = [name for name in contestants if name in OURS]
    jobs = {title: Job(algorithm, "cec2014:9", 30, 300_000) for title, algorithm in algorithms.items()}
    costs = measure({(title, b): (contestants[b], job) for b in builds for title, job in jobs.items()}, repeats)

    def cell(title: str, build: str) -> str:
        return f"{ns(costs[title, build].ns)} ({costs[title, build].ns / costs['DE', build].ns:.2f}×)"

    return table(["ns per evaluation (÷ DE)", *builds], [[t, *(cell(t, b) for b in builds)] for t in jobs])


def scaling_table(repeats: int) -> str:
    """Native time and memory on shifted Rastrigin when N, D or the budget grows tenfold."""
    sizes = {
        "N=100, D=30, 200,000 evaluations": (100, 30, 200_000),
        "10 × N": (1000, 30, 200_000),
        "10 × D": (100, 300, 200_000),
        "10 × budget": (100, 30, 2_000_000),
    }
    rows = []
    for algorithm in ("de", "eode", "de-eo", "rtde", "eda-md"):
        print(algorithm, file=sys.stderr)
        jobs = [Job(f"{algorithm},N={n}", "rastrigin,shift=1", dim, evals) for n, dim, evals in sizes.values()]
        costs = measure({job: (ours.native, job) for job in jobs}, repeats)
        peaks = {job: ours.peak_megabytes(job) for job in jobs}
        rows.append([algorithm, *(ns(costs[j].ns) + (f"; {peaks[j]:.1f}" if peaks[j] else "") for j in jobs)])
    return table(["ns per evaluation; peak MB", *sizes], rows)


def arguments() -> argparse.Namespace:
    """The command line."""
    parser = argparse.ArgumentParser(prog="./dev bench", description=__doc__)
    parser.add_argument("--parts", nargs="+", choices=PARTS, default=PARTS)
    parser.add_argument("--dims", nargs="+", type=int, choices=BUDGETS, default=list(BUDGETS), help="for cec2014")
    parser.add_argument("--without", nargs="+", choices=[*ours.BROWSERS, SCRIPT, "Minion", "SciPy"], default=[])
    parser.add_argument("--repeats", type=int, choices=range(1, 100), default=3, metavar="N", help="default: 3")
    parser.add_argument("--write", action="store_true", help="also put the summaries into docs/performance.md")
    options = parser.parse_args()
    if options.write and (options.without or set(options.dims) != set(BUDGETS)):
        parser.error("--write needs every contestant and dimension, or the manual's tables would lose columns")
    return options


def main() -> None:
    """Runs the chosen parts."""
    options = arguments()
    parts, repeats = options.parts, options.repeats
    tables: dict[str, str] = {}

    def report(name: str, content: str) -> None:
        tables[name] = content
        show(name, content)

    by_dim: dict[int, Times] = {}
    with ExitStack() as browsers:
        contestants: dict[str, Contestant] = {"native": ours.native}
        for name in ours.BROWSERS:
            if name not in options.without and {"cec2014", "algorithms"} & set(parts):
                contestants[name] = browsers.enter_context(ours.browser(name))
        if "cec2014" in parts and SCRIPT not in options.without:
            contestants[SCRIPT] = browsers.enter_context(ours.browser("Chromium", ours.script_page()))
        contestants |= {name: run for name, run in PEERS.items() if name not in options.without}
        if "cec2014" in parts:
            report("conditions", conditions(contestants, peers.versions("pygmo", "minionpy", "scipy"), repeats))
            for dim in options.dims:
                by_dim[dim] = time_cec2014(contestants, dim, repeats)
                show(f"CEC2014 at D={dim}", function_table(by_dim[dim]))
            report("times", times_table(by_dim))
            report("summary", summary_table(by_dim))
        if "algorithms" in parts:
            # Each of these ratios rests on one function, so it gets more rounds.
            report("algorithms", algorithm_table(contestants, 3 * repeats))
    if "cec2005" in parts:
        times = by_dim.get(30) or time_cec2014({"pagmo": peers.pagmo}, 30, repeats)
        functions, suite = cec2005_tables(geometric_mean(times["pagmo"]), repeats)
        show("each function of CEC2005", functions)
        report("CEC2005", suite)
    if "scaling" in parts:
        report("scaling", scaling_table(repeats))
    if options.write:
        write_manual(tables)


if __name__ == "__main__":
    main()
