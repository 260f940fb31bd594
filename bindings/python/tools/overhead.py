"""Prints the nanoseconds that a read and a trivial update take."""

import timeit

import numpy as np

from dyncluster import Engine

ROUNDS = 5
REPEATS = 50_000


def main() -> None:
    engine = Engine("k-center", dimension=2, k=1)
    engine.update(insert=[0, 1], positions=[[0, 0], [10, 0]])
    names = {"engine": engine, "position": np.array([1.0, 0.0])}
    for name, calls, statement in [
        ("read", 1, "engine.recourse"),
        ("update", 2, "engine.insert(2, position); engine.delete(2)"),
    ]:
        seconds = min(timeit.repeat(statement, repeat=ROUNDS, number=REPEATS, globals=names))
        print(f"{name} {seconds / REPEATS / calls * 1e9:.1f}")


if __name__ == "__main__":
    main()
