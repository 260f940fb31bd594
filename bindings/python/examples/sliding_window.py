"""Keeps three centers for the last 500 readings of three sources, one of which drifts away."""

import numpy as np

import dyncluster

WINDOW = 500
READINGS = 3000


def main() -> None:
    random = np.random.default_rng(1)
    sources = np.array([[0.0, 0.0], [10.0, 0.0], [0.0, 10.0]])
    with dyncluster.Engine("k-median", dimension=2, k=3) as engine:
        engine.update(insert=range(WINDOW), positions=random.normal(sources[np.arange(WINDOW) % 3]))
        for reading in range(WINDOW, READINGS):
            sources[0, 0] -= 0.002
            position = random.normal(sources[reading % 3])
            report = engine.reporting().update(
                delete=[reading - WINDOW], insert=[reading], positions=[position]
            )
            if len(report.opened.labels) or len(report.closed):
                print(f"reading {reading}: closed {report.closed}, opened {report.opened.labels}")

        stats = engine.stats()
        print(f"cost {stats.cost:.1f}, and no centers could cost less than {stats.lower_bound:.1f}")
        print(f"recourse {stats.recourse}, centers:\n{engine.centers().positions.round(1)}")


if __name__ == "__main__":
    main()
