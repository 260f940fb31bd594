"""How long the calls of a live service take."""

from layout import Row, percent, table
from programs import Bench, Figures, Flag
from workloads import CENTER, MEDIAN


def serve(bench: Bench, objective: str, **flags: Flag) -> Figures:
    beta = 1.25 if objective == CENTER else 1.1
    plane = {"dimension": 2, "window": 1_000_000, "k": 100, "steps": 2_000_000, "beta": beta}
    return bench.play_in("live_bench", "drift", objective, {**plane, **flags})


def live(bench: Bench) -> str:
    """Deferred repair against the default, on a million points."""
    rows: list[Row] = []
    for objective in MEDIAN, CENTER:
        for name, work in ("default", 0), ("deferred", 100_000):
            run = serve(bench, objective, work=work)
            slices = (run[f"{part}longest_improve_us"] / 1e3 for part in ("", "first_"))
            rows.append(
                (
                    objective,
                    name,
                    run["total_s"],
                    run["longest_update_us"] / 1e3,
                    *(time if work else "" for time in slices),
                    f"{run['cost']:.4g}",
                    round(run["changes"]),
                    percent(run["exact"]),
                    round(run["bytes_a_point"]),
                )
            )
    header = (
        "Objective | Repair | All steps, s | Longest update, ms | Longest slice, ms"
        " | In the first batch | Cost | Changes after it | Proved | Bytes a point"
    )
    return table(header, rows)


def views(bench: Bench) -> str:
    """Reads through a view, with and without a writer."""
    run = serve(bench, MEDIAN, work=0, steps=600_000, reader=True)
    rows: list[Row] = [
        (name, run[f"{reader}_mean_us"], run[f"{reader}_longest_us"] / 1e3, update)
        for name, reader, update in (
            ("Beside a writer", "read", run["longest_update_us"] / 1e3),
            ("Alone", "lone_read", ""),
        )
    ]
    return table("Reader | µs a read | Longest read, ms | Longest update, ms", rows)
