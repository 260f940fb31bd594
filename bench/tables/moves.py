"""What buys fewer moves: a price, another strategy, or outliers."""

from itertools import product

from layout import Row, number, percent, ratio, table
from programs import Bench, Figures, Flags
from workloads import CENTER, MEDIAN, OBJECTIVES

BETAS = (1.05, 1.1, 1.25, 1.5, 2, 3)
CEILING = 3


def prices(bench: Bench) -> str:
    """move_cost against a looser beta, on the pickups."""
    periods = {"1 to 6": (1, 6), "1 to 3": (1, 3), "4 to 6": (4, 3)}
    move_costs = {10: (300, 1000, 1500, 3000), 30: (50, 150, 250, 500)}
    rows: list[Row] = []
    for k, choices in move_costs.items():
        loose = [(beta, 0) for beta in (1.1, 1.25, 1.5)]
        for beta, price in loose + [(CEILING, price) for price in choices]:
            runs = (
                bench.play("pickups", k=k, beta=beta, move_cost=price, first_day=first, days=days)
                for first, days in periods.values()
            )
            cells = (f"{run['cost']:,.0f}; {run['changes']:,}" for run in runs)
            rows.append((k, str(beta), price, *cells))
    return table("k | beta | `move_cost` | Days " + " | ".join(periods), rows)


def total(run: Figures, price: float) -> float:
    return run["cost_sum"] + price * run["changes"]


def hindsight(bench: Bench) -> str:
    """Total cost with move_cost, over that of the best beta in hindsight."""
    streams: dict[str, Flags] = {
        "pickups": {},
        "quakes": {"steps": 20_000},
        "daylight": {"days": 2},
        "fleet": {"window": 1000, "k": 20, "steps": 100},
    }
    rows: list[Row] = []
    for (stream, flags), objective in product(streams.items(), OBJECTIVES):
        plain = {beta: bench.play(stream, objective, beta=beta, **flags) for beta in BETAS}
        cells: list[str] = []
        for share in (0.1, 1):
            price = float(f"{share * plain[1.1]['cost_sum'] / plain[1.1]['changes']:.2g}")
            least, best = min((total(run, price), beta) for beta, run in plain.items())
            priced = bench.play(stream, objective, beta=CEILING, move_cost=price, **flags)
            cells += f"{price:g}", str(best), ratio(total(priced, price) / least)
        rows.append((stream, objective, *cells))
    header = (
        "Stream | Objective | Low price | Best beta | Total / its total"
        " | High price | Best beta | Total / its total"
    )
    return table(header, rows)


def strategies(bench: Bench) -> str:
    """The certified, hybrid and competitive strategies on the same updates."""
    streams: dict[str, Flags] = {
        "cities": {"steps": 8000},
        "quakes": {"steps": 20_000},
        "letter": {"steps": 8000},
    }
    cases = [*product(streams, OBJECTIVES), ("commute", MEDIAN)]
    rows: list[Row] = []
    for stream, objective in cases:
        runs = [
            bench.play(stream, objective, strategy=strategy, **streams.get(stream, {}))
            for strategy in ("certified", "hybrid", "competitive")
        ]
        costs = (ratio(run["cost"] / runs[0]["cost"]) for run in runs[1:])
        changes = " / ".join(number(run["changes"]) for run in runs)
        times = " / ".join(number(run["mean_us"], 2) for run in runs)
        rows.append((stream, objective, *costs, changes, times))
    header = "Stream | Objective | Cost / certified: hybrid | competitive | Changes | µs a step"
    return table(header, rows)


def outliers(bench: Bench) -> str:
    """k-center on the pickups, leaving out 1% of the mean number of points."""
    one_percent = round(bench.play("pickups", CENTER, k=10)["points"] / 100)
    rows: list[Row] = []
    for k, count in product((10, 30), (0, max(one_percent, 1))):
        run = bench.play("pickups", CENTER, k=k, **({"outliers": count} if count else {}))
        rows.append((k, count, run["cost"], run["changes"], percent(run["exact"]), run["mean_us"]))
    return table("k | `outliers` | Mean radius, km | Changes | Proved | µs a step", rows)
