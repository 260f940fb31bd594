"""Cost and bounds against what is known from elsewhere."""

from itertools import product

from layout import Row, number, percent, ratio, table
from programs import Bench
from workloads import CENTER, FACILITY, MEDIAN

POINTS = {"pcb3038": 3038, "usa13509": 13_509}

# k-median: Duran-Mateluna, Ales and Elloumi, EJOR 308 (2023), optimal for distances rounded down.
# k-center: the NPBenchmark p-center baseline, for exact distances.
BEST_KNOWN: dict[tuple[str, str], dict[int, float]] = {
    ("pcb3038", MEDIAN): {50: 506_339, 500: 134_798},
    ("usa13509", MEDIAN): {10: 398_561_730, 100: 108_002_205, 1000: 29_268_216},
    ("pcb3038", CENTER): {30: 393.50, 200: 140.06, 500: 84.58},
}


def tsplib(bench: Bench) -> str:
    """One batch, against the best known values."""
    rows: list[Row] = []
    for (name, objective), values in BEST_KNOWN.items():
        for k, best in values.items():
            run = bench.play(name, objective, window=POINTS[name], k=k, steps=0)
            excess = run["cost"] / best
            results = ratio(excess), ratio(excess / run["gap"]), percent(run["exact"])
            rows.append((name, objective, k, number(best, 4), *results, run["first_s"]))
    header = "Points | Objective | k | Best known | Cost / best | Bound / best | Proved | Seconds"
    return table(header, rows)


def orlib(bench: Bench) -> str:
    """OR-Library's matrices, against their optima."""
    families = (
        ("pmed1 to 20", MEDIAN, 1.02),
        ("pmed1 to 20", CENTER, 1.1),
        ("cap71 to 74, 101 to 104", FACILITY, 1.02),
    )
    rows: list[Row] = []
    for name, objective, beta in families:
        run = bench.figures("batch_bench", objective=objective, beta=beta)
        proved = f"{run['proved']} of {run['instances']}"
        results = ratio(run["cost_over_optimum"]), ratio(run["gap"]), proved, run["longest_s"]
        rows.append((name, objective, str(beta), *results))
    header = (
        "Instances | Objective | beta | Worst cost / optimum | Worst cost / bound | Proved"
        " | Longest, s"
    )
    return table(header, rows)


def estimates(bench: Bench) -> str:
    """How often an estimated bound is above the optimum."""
    streams = {
        "drift": "Gaussians",
        "heavy": "heavy tails",
        "skewed": "skewed weights",
        "far": "small far cluster",
        "letter": "letter",
    }
    flags = {"window": 2400, "proof_limit": 128, "steps": 24_000, "audits": 30, "audit_beta": 1.02}
    runs = {
        (name, objective): bench.play(stream, objective, **flags)
        for (stream, name), objective in product(streams.items(), (MEDIAN, FACILITY))
    }
    counts = "audits", "audited_estimates", "surely_above", "maybe_above"
    rows: list[Row] = [
        (*names, *(run[count] for count in counts), ratio(run["audit_gap"]))
        for names, run in runs.items()
    ]
    rows.append(("all", "", *(sum(run[count] for run in runs.values()) for count in counts), ""))
    header = (
        "Stream | Objective | States | Estimated | Surely above | Perhaps above"
        " | Worst cost / exact bound"
    )
    return table(header, rows)
