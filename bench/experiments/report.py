"""The figures as text."""

from .adversaries import HEIGHTS, Duels
from .paper import DATA_SETS, NineRuns
from .runs import STRATEGIES, Comparison

HEADER = (
    "Objective",
    "Data",
    "OptRec",
    "Certified: recourse",
    "cost",
    "centers",
    "Competitive: recourse",
    "fractional",
    "cost",
    "centers",
    "Hybrid: recourse",
    "cost",
    "centers",
)


def table(runs: NineRuns) -> str:
    """In Markdown."""
    rows = [list(HEADER), ["---"] * 2 + ["--:"] * (len(HEADER) - 2)]
    for (objective, name), run in runs.items():
        row = [objective, name, f"{run.offline.recourse:.1f}"]
        for strategy, trace in run.traces.items():
            ratios = run.cost_ratios(strategy)
            row.append(str(run.recourse(strategy)))
            if strategy == "competitive":
                row.append(f"{trace[-1].fractional_recourse:.1f}")
            row.append(f"{ratios.mean():.2f} ({ratios.max():.2f})")
            row.append(f"{trace[-1].centers} ({max(stats.centers for stats in trace)})")
        rows.append(row)
    return "\n".join(f"| {' | '.join(row)} |" for row in rows)


def totals(runs: list[Comparison]) -> str:
    optimum = sum(run.offline.recourse for run in runs)
    parts = [f"OptRec {optimum:.1f}"]
    for strategy in STRATEGIES:
        recourse = sum(run.recourse(strategy) for run in runs)
        parts.append(f"{strategy} {recourse} ({recourse / optimum:.2f} times)")
    return ", ".join(parts)


def ratio_lines(ratios: dict[str, list[float]]) -> str:
    lines = [f"Facility location: fractional movement over OptRec on {', '.join(DATA_SETS)}"]
    for kind, by_data_set in ratios.items():
        lines.append(f"  {kind:6} {' '.join(f'{ratio:.2f}' for ratio in by_data_set)}")
    return "\n".join(lines)


def duel_lines(duels: Duels) -> str:
    lines = [f"Adversaries: recourse a phase (and OptRec) at heights {HEIGHTS[0]} to {HEIGHTS[-1]}"]
    for (objective, strategy), by_height in duels.items():
        figures = " ".join(f"{duel.online:4.1f} ({duel.offline:.1f})" for duel in by_height)
        lines.append(f"  {objective:17} {strategy:11} {figures}")
    return "\n".join(lines)


def commute_line(run: Comparison) -> str:
    costs = ", ".join(f"{name} {run.cost_ratios(name).mean():.2f}" for name in STRATEGIES)
    return f"Commute: {totals([run])}; mean cost over the optimum: {costs}"
