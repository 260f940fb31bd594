"""Lists of runs, which can also be compared between two builds."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from layout import Cell, Row, number, percent, ratio, table
from programs import Bench, Figures, Flag, Flags, TooSlowError

OBJECTIVES = CENTER, MEDIAN, FACILITY = "k-center", "k-median", "facility-location"


@dataclass(frozen=True)
class Case:
    name: str
    stream: str
    objective: str
    flags: Flags

    def play(self, bench: Bench) -> Figures:
        return bench.play(self.stream, self.objective, **self.flags)

    def cells(self) -> Row:
        return self.name, self.objective


def case(name: str, stream: str, objective: str, **flags: Flag) -> Case:
    if "k" in flags:
        name += f", k = {flags['k']:,}"
    if "opening_cost" in flags:
        name += f", opening cost {flags['opening_cost']:.0e}".replace("e+0", "e")
    return Case(name, stream, objective, flags)


def cities(window: int, objective: str, steps: int = 8000, **flags: Flag) -> Case:
    name = f"{window:,} cities" + (f", {flags['strategy']}" if "strategy" in flags else "")
    return case(name, "cities", objective, window=window, steps=steps, **flags)


def fleet(size: int, objective: str, k: int, steps: int) -> Case:
    return case(f"fleet of {size:,}", "fleet", objective, window=size, k=k, steps=steps)


def plane(window: int, objective: str, k: int, steps: int) -> Case:
    name = f"{window:,} in the plane"
    return case(name, "drift", objective, dimension=2, window=window, k=k, steps=steps)


UPDATES = (
    *(cities(4000, objective, k=k) for k in (100, 500) for objective in (CENTER, MEDIAN)),
    cities(4000, FACILITY, opening_cost=1e8),
    fleet(3000, MEDIAN, k=20, steps=40),
    fleet(3000, MEDIAN, k=200, steps=40),
    fleet(3000, CENTER, k=200, steps=40),
    fleet(100_000, MEDIAN, k=200, steps=8),
    fleet(100_000, CENTER, k=200, steps=8),
    *(case("pickups", "pickups", objective, k=30) for objective in (CENTER, MEDIAN)),
    cities(10_000, MEDIAN, steps=1000, k=100, strategy="competitive"),
    cities(10_000, FACILITY, steps=1000, opening_cost=1e9, strategy="competitive"),
    *(case("letter", "letter", objective, k=10) for objective in (CENTER, MEDIAN)),
    case("letter", "letter", FACILITY),
)
BATCHES = (
    case("4,000 vectors of 384", "vectors", MEDIAN, dimension=384, window=4000, k=20, steps=0),
    cities(4000, MEDIAN, steps=0, k=100),
    cities(20_000, FACILITY, steps=0, opening_cost=5e7),
    *(plane(100_000, objective, k=10_000, steps=0) for objective in (CENTER, MEDIAN)),
)
PROOFS = (
    cities(20_000, MEDIAN, k=10),
    cities(20_000, MEDIAN, k=500),
    cities(20_000, FACILITY, opening_cost=1e9),
    plane(1_000_000, MEDIAN, k=100, steps=2_000_000),
    fleet(100_000, MEDIAN, k=200, steps=8),
)

COLUMNS: dict[str, Callable[[Figures], Cell]] = {
    "First batch, s": lambda run: run["first_s"],
    "µs a step": lambda run: run["mean_us"],
    "Longest, ms": lambda run: run["longest_us"] / 1e3,
    "Cost": lambda run: f"{run['cost']:.4g}",
    "Cost / bound": lambda run: ratio(run["gap"]) if "gap" in run else "",
    "Proved": lambda run: percent(run["exact"]),
    "Centers": lambda run: round(run["centers"]),
    "Recourse": lambda run: number(run["recourse"], 2),
    "Bytes a point": lambda run: round(run["bytes_a_point"]),
}


def listing(bench: Bench, cases: Sequence[Case], without: Sequence[str]) -> str:
    columns = {name: cell for name, cell in COLUMNS.items() if name not in without}
    rows: list[Row] = []
    for each in cases:
        try:
            run = each.play(bench)
            rows.append((*each.cells(), *(cell(run) for cell in columns.values())))
        except TooSlowError as limit:
            rows.append((*each.cells(), str(limit), *[""] * (len(columns) - 1)))
    return table(" | ".join(["Workload", "Objective", *columns]), rows)


def updates(bench: Bench) -> str:
    """Hundreds of centers, moving points and daily rhythm."""
    return listing(bench, UPDATES, without=["Centers", "Cost / bound", "Bytes a point"])


def batches(bench: Bench) -> str:
    """Large first batches."""
    return listing(bench, BATCHES, without=["µs a step", "Longest, ms", "Recourse"])


def proofs(bench: Bench) -> str:
    """The exact bound on large inputs."""
    return listing(bench, PROOFS, without=["Cost", "Centers"])


CASES = {"updates": UPDATES, "batches": BATCHES, "proofs": PROOFS}


def comparison(bench: Bench, other: Bench, cases: Sequence[Case]) -> str:
    """How many times faster this build is, and its cost and recourse over the other's."""

    def over(top: Figures, bottom: Figures, figure: str) -> Cell:
        if figure not in top:
            return ""
        if bottom[figure] == 0:
            return f"{number(top[figure], 2)} / 0"
        return ratio(top[figure] / bottom[figure])

    def cells(each: Case) -> Row:
        runs = []
        for name, build in ("this", bench), ("the other", other):
            try:
                runs.append(each.play(build))
            except TooSlowError as limit:
                return f"{name} takes {limit}", "", "", "", "", ""
        ours, theirs = runs
        return (
            *(over(theirs, ours, figure) for figure in ("first_s", "mean_us", "longest_us")),
            *(over(ours, theirs, figure) for figure in ("cost", "recourse")),
            f"{percent(ours['exact'])} / {percent(theirs['exact'])}",
        )

    header = (
        "Workload | Objective | Times faster: first batch | a step | longest"
        " | This over the other: cost | recourse | Proved, this / other"
    )
    return table(header, [(*each.cells(), *cells(each)) for each in cases])
