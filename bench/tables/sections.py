"""The tables of docs/guide/performance.md, a function each."""

import os
import platform
import re
from collections.abc import Iterator
from itertools import product
from pathlib import Path

import runs
from fasterpam import fasterpam
from layout import Row, number, percent, ratio, table
from programs import BUILD, Figures, call_times, figures, require_data, slide
from runs import MIXTURES, OBJECTIVES, STANDARD_STREAMS, SUM_OBJECTIVES, standard

STRATEGIES = ("certified", "competitive")
TIMES = "Mean µs | Mean scans | 99% µs | Longest ms | Peak MB"


def times(run: Figures) -> Row:
    return run["mean_us"], run["mean_scans"], run["p99_us"], run["longest_us"] / 1e3, run["peak_mb"]


def cost(run: Figures) -> str:
    return number(run["cost"], 4)


def recourse(run: Figures) -> str:
    return number(run["recourse"], 2)


def machine() -> str:
    """The hardware and the compiler."""
    processor = re.search(r"model name\s*: (.*)", Path("/proc/cpuinfo").read_text())
    settings = next(BUILD.glob("CMakeFiles/*/CMakeCXXCompiler.cmake")).read_text()
    compiler = re.findall(r'CMAKE_CXX_COMPILER_(?:ID|VERSION) "(.*)"', settings)
    system = f"{platform.system()}, {platform.machine()}"
    row = processor[1] if processor else "unknown", os.cpu_count() or 1, system, " ".join(compiler)
    return table("Processor | Logical cores | System | Compiler", [row])


def quality() -> str:
    """Cost, proof and recourse of both strategies on letter and quakes."""
    rows: list[Row] = []
    for names in product(STANDARD_STREAMS, OBJECTIVES, STRATEGIES):
        run = standard(*names)
        proof = ratio(run["gap"]), percent(run["exact"])
        rows.append((*names, cost(run), *proof, run["centers"], recourse(run)))
    header = "Stream | Objective | Strategy | Cost | Cost / bound | Proved | Centers | Recourse"
    return table(header, rows)


def speed() -> str:
    """Time and memory of the same runs."""
    rows: list[Row] = []
    for names in product(STANDARD_STREAMS, OBJECTIVES, STRATEGIES):
        run = standard(*names)
        rows.append((*names, *times(run), run["fill_s"]))
    return table(f"Stream | Objective | Strategy | {TIMES} | Fill s", rows)


def baselines() -> str:
    """FasterPAM, farthest-first traversal and GLPK, solving again at each update."""

    def row(stream: str, objective: str, window: int, name: str, theirs: Figures) -> Row:
        ours = (
            standard(stream, objective)
            if window == 2000
            else slide(stream, objective, window=window, updates=4000)
        )
        pace = theirs["mean_us"], ours["mean_us"], theirs["mean_us"] / ours["mean_us"]
        results = f"{cost(theirs)} / {cost(ours)}", f"{recourse(theirs)} / {recourse(ours)}"
        return stream, objective, window, name, int(theirs["updates"]), *pace, *results

    def rows(stream: str) -> Iterator[Row]:
        traversal = figures(
            "baseline_bench", stream=stream, objective="k-center", burst_length=1000
        )
        yield row(stream, "k-center", 2000, "farthest-first", traversal)
        yield row(stream, "k-median", 2000, "FasterPAM", fasterpam(stream))
        for objective in SUM_OBJECTIVES:
            program = figures(
                "baseline_bench",
                stream=stream,
                objective=objective,
                window=100,
                updates=4000,
                bursts=2,
                burst_length=20,
            )
            yield row(stream, objective, 100, "GLPK", program)

    require_data()
    header = (
        "Stream | Objective | Window | Baseline | Updates timed | Its µs | Our µs | Times faster"
        " | Cost, its / ours | Recourse, its / ours"
    )
    return table(header, [each for stream in STANDARD_STREAMS for each in rows(stream)])


def scale() -> str:
    """Drifting Gaussians in windows of 100,000 and 1,000,000."""
    rows: list[Row] = []
    for objective, (window, drift) in product(OBJECTIVES, runs.SCALES):
        run = runs.at_scale(objective, window, drift)
        mean = run["mean_us"], run["mean_us"] / run["scan_2000_us"]
        longest = run["p99_us"], run["longest_us"] / 1e3, run["longest_scans"]
        rest = run["peak_mb"], run["fill_s"], recourse(run)
        rows.append((objective, window, drift, *mean, *longest, *rest))
    header = (
        "Objective | Window | Drift | Mean µs | Mean scans of 2,000 | 99% µs | Longest ms"
        " | Longest scans | Peak MB | Fill s | Recourse"
    )
    return table(header, rows)


def sampled() -> str:
    """The sampled bound against an exact one, in a window of 50,000."""
    rows: list[Row] = []
    for stream, objective in product(MIXTURES, SUM_OBJECTIVES):
        run = runs.audited(stream, objective)
        gaps = ratio(run["gap"]), ratio(run["audit_worst"])
        rows.append((MIXTURES[stream], objective, *gaps, run["mean_us"], recourse(run)))
    header = "Stream | Objective | Cost / estimate | Cost / exact bound | Mean µs | Recourse"
    return table(header, rows)


def proof_limit() -> str:
    """What proof_limit trades, for k-median."""
    rows: list[Row] = []
    for limit in (1024, 2048, 4096, 8192, 16384):
        exact = slide(
            "drift", "k-median", window=limit, proof_limit=limit, updates=2 * limit, fill="batch"
        )
        past = slide("heavy", "k-median", window=runs.SAMPLED_WINDOW, proof_limit=limit)
        at_limit = exact["mean_us"], exact["longest_us"] / 1e3
        rows.append((limit, *at_limit, past["mean_us"], cost(past), recourse(past)))
    header = (
        "`proof_limit` | At the limit: mean µs | Longest ms | Past it: mean µs | Cost | Recourse"
    )
    return table(header, rows)


def long_run() -> str:
    """10,000,000 updates through a window of 2,000."""
    rows: list[Row] = []
    for objective in OBJECTIVES:
        run = runs.long_run(objective)
        trends = (run[f"{figure}_{tenth}"] for figure in ("us", "mb") for tenth in (1, 5, 10))
        rows.append((objective, *trends, percent(run["exact"]), recourse(run)))
    header = (
        "Objective | µs, first million | fifth | tenth | MB, first million | fifth | tenth"
        " | Proved | Recourse"
    )
    return table(header, rows)


def sizes() -> str:
    """k = 100, and 128 dimensions."""
    rows: list[Row] = []
    shapes = (10, 10), (100, 10), (10, 128)
    for objective, window, (k, dimension) in product(OBJECTIVES, (2000, 100_000), shapes):
        has_k = objective != "facility-location"
        if not has_k and k != 10:
            continue
        run = slide("drift", objective, window=window, k=k, dimension=dimension)
        proof = "estimated" if run["estimated"] else percent(run["exact"])
        rows.append(
            (objective, window, k if has_k else "", dimension, *times(run), proof, recourse(run))
        )
    return table(f"Objective | Window | k | Dimension | {TIMES} | Proved | Recourse", rows)


def batches() -> str:
    """OR-Library's instances and larger ones, each as one batch."""
    require_data()
    families = (
        ("k-median", 1.02, "pmed1 to 20", "900 nodes, k = 90"),
        ("k-center", 1.1, "pmed1 to 20", "900 nodes, k = 90"),
        ("facility-location", 1.02, "cap71 to 74, 101 to 104", "100 sites, 1,000 points"),
    )
    rows: list[Row] = []
    for (objective, beta, published, drawn), large in product(families, (False, True)):
        run = figures("batch_bench", objective=objective, beta=beta, large=large)
        excess = "" if large else ratio(run["cost_over_optimum"])
        proved = f"{run['proved']} of {run['instances']}"
        results = excess, ratio(run["gap"]), proved, run["longest_s"]
        rows.append((drawn if large else published, objective, str(beta), *results))
    header = (
        "Instances | Objective | beta | Worst cost / optimum | Worst cost / bound | Proved"
        " | Longest s"
    )
    return table(header, rows)


def bindings() -> str:
    """What each language adds to a call."""
    from_c = call_times("conformance")
    assert from_c is not None, "the library was just built with a C compiler"
    rows: list[Row] = [("C", from_c["read"], "", from_c["update"], "")]
    for language in ("Rust", "Go", "Julia", "Python"):
        if (run := call_times(language.lower())) is None:
            rows.append((language, "no toolchain", "", "", ""))
            continue
        read, update = (round(run[call] - from_c[call]) for call in ("read", "update"))
        rows.append((language, run["read"], read, run["update"], update))
    return table("Language | Read ns | Over C | Update ns | Over C", rows)
