"""Runs the experiments, prints their figures and draws their plots."""

import argparse
from pathlib import Path

from . import plots, report
from .adversaries import all_duels
from .commute import commute
from .opening_costs import movement_ratios
from .paper import DATA_SETS, nine_runs


def parse_arguments() -> argparse.Namespace:
    files = [data.file for data in DATA_SETS.values()]
    parser = argparse.ArgumentParser(prog="scripts/experiments", description=__doc__)
    parser.add_argument("folder", type=Path, help=f"holds {', '.join(files)}")
    parser.add_argument("--output", type=Path, required=True, help="folder for the plots")
    parser.add_argument(
        "--seeds", type=int, default=10, help="how many streams to total; the first is plotted"
    )
    arguments = parser.parse_args()
    if missing := [file for file in files if not (arguments.folder / file).is_file()]:
        parser.error(f"{arguments.folder} lacks {', '.join(missing)}")
    if arguments.seeds < 1:
        parser.error("--seeds must be at least 1")
    return arguments


def main() -> None:
    arguments = parse_arguments()
    output: Path = arguments.output
    output.mkdir(parents=True, exist_ok=True)

    plotted = nine_runs(arguments.folder, seed=1)
    print(report.table(plotted), end="\n\n")
    for seed in range(1, arguments.seeds + 1):
        runs = plotted if seed == 1 else nine_runs(arguments.folder, seed)
        print(f"Seed {seed}, nine runs: {report.totals(list(runs.values()))}", flush=True)
    plots.plot_nine_runs(plotted, plots.draw_cost, "cost", output / "cost.png")
    plots.plot_nine_runs(plotted, plots.draw_recourse, "recourse so far", output / "recourse.png")
    plots.plot_nine_runs(plotted, plots.draw_centers, "open centers", output / "centers.png")

    print(f"\n{report.ratio_lines(movement_ratios(arguments.folder, seed=1))}")

    duels = all_duels()
    print(f"\n{report.duel_lines(duels)}")
    plots.plot_duels(duels, output / "adversaries.png")

    commuters = commute()
    print(f"\n{report.commute_line(commuters)}")
    plots.plot_commute(commuters, output / "commute.png")
    print(f"\nThe plots are in {output}")


if __name__ == "__main__":
    main()
