"""Plays the scenario that all the bindings share. Usage: play.py SCENARIO SAVE_DIR LOAD_DIR"""

import dataclasses
import inspect
import struct
import sys
from collections.abc import Iterable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from dyncluster import Assignment, Engine, Error, History, Plan, View

PROOFS = ["none", "exact", "estimated"]
MOVES = ["none", "first", "guarantee", "price", "removal", "caller", "plan"]
MOST_LISTS = 5
Words = list[str]


def uphill(point: NDArray[np.float64], site: NDArray[np.float64]) -> float:
    total = 0.0
    for here, there in zip(point.tolist(), site.tolist(), strict=True):
        total += 2 * (here - there) if here > there else there - here
    return total


def ints(words: Words) -> list[int]:
    return [int(word) for word in words]


def floats(words: Words) -> NDArray[np.float64]:
    return np.array([float(word) for word in words])


def bits(values: Iterable[float]) -> list[int]:
    return [struct.unpack("Q", struct.pack("d", value))[0] for value in values]


def word_of(value: float) -> int:
    return bits([value])[0] if isinstance(value, float) else int(value)


def value_of(word: str) -> object:
    if word[0].isalpha():
        return word
    return int(word) if word.isdigit() else float(word)


def print_state(engine: Engine) -> None:
    stats = engine.stats()
    codes = {"proof": PROOFS.index(stats.proof), "last_move": MOVES.index(stats.last_move)}
    print("stats", *map(word_of, (dataclasses.asdict(stats) | codes).values()))
    print("recourse", engine.recourse)
    print("opened", *engine.changes().opened)
    print("closed", *engine.changes().closed)
    for label, position, _ in zip(*engine.centers(), strict=True):
        print("center", label, engine.center_origin(label), *bits(position))


def print_clusters(engine: Engine) -> None:
    for label, count, weight, cost in zip(*engine.clusters(), strict=True):
        print("cluster", label, count, *engine.members(label), *bits([weight, cost]))


def print_reassigned(engine: Engine) -> None:
    print("reassigned", *np.column_stack(engine.reassigned()).flat)


def print_options(engine: Engine, names: Words) -> None:
    options = engine.options()
    shape = options.metric.shape if isinstance(options.metric, np.ndarray) else (0, 0)
    print("options", *shape, *(word_of(getattr(options, name)) for name in names))


def print_view(view: View) -> None:
    for label, position, origin in zip(*view.centers(), strict=True):
        print("viewed", label, origin, *bits(position))


def print_plan(plan: Plan) -> None:
    print("costs", *bits([plan.cost_before, plan.cost_after, plan.lower_bound]))
    for title, (names, positions) in (("opening", plan.opening), ("closing", plan.closing)):
        for name, position in zip(names, positions, strict=True):
            print(title, name, *bits(position))


READS = {"clusters": print_clusters, "reassigned": print_reassigned}


class Player:
    target: Engine | History
    dimension: int
    view: View
    plan: Plan

    def __init__(self, save_to: Path, load_from: Path) -> None:
        self.save_to, self.load_from = save_to, load_from

    def play(self, command: str, lists: list[Words]) -> None:
        if command in ("engine", "history"):
            self.create(command, lists)
        elif isinstance(self.target, History):
            self.on_history(self.target, command, lists)
        elif command in ("assign", "assign_rows", "center_of", "view_assign"):
            labels, distances = self.assignment(self.target, command, lists)
            print("assigned", *labels, *bits(distances))
        elif command in ("view", "view_centers", "plan", "run"):
            self.aside(self.target, command, lists)
        elif command == "options":
            print_options(self.target, lists[0])
        elif command in READS:
            READS[command](self.target)
        else:
            self.target = self.on_engine(self.target, command, lists)
            print_state(self.target)

    def create(self, command: str, lists: list[Words]) -> None:
        pairs = (word.split("=") for word in lists[0])
        options: dict[str, Any] = {name: value_of(word) for name, word in pairs}
        self.dimension = options["dimension"]
        if options.get("metric") == "callback":
            options["metric"] = uphill
        elif options.get("metric") == "matrix":
            options["metric"] = floats(lists[2]).reshape(-1, int(lists[1][0]))
        if command == "engine":
            self.target = Engine(**options)
            return
        # In C a history ignores the options that it has no use for.
        keywords = inspect.signature(History).parameters
        self.target = History(**{name: options[name] for name in options if name in keywords})

    def rows(self, words: Words) -> NDArray[np.float64]:
        return floats(words).reshape(-1, self.dimension)

    def assignment(self, engine: Engine, command: str, lists: list[Words]) -> Assignment:
        if command == "center_of":
            return engine.center_of(ints(lists[0]))
        if command == "view_assign":
            return self.view.assign(self.rows(lists[0]))
        if command == "assign_rows":
            return engine.assign_rows(floats(lists[1]).reshape(-1, int(lists[0][0])))
        return engine.assign(self.rows(lists[0]))

    def aside(self, engine: Engine, command: str, lists: list[Words]) -> None:
        match command:
            case "view":
                self.view = engine.view()
            case "view_centers":
                print_view(self.view)
            case "plan":
                self.plan = engine.plan(int(lists[0][0]) or None, float(lists[1][0]) or None)
            case "run":
                print_plan(self.plan.run())

    def on_engine(self, engine: Engine, command: str, lists: list[Words]) -> Engine:
        if command == "snapshot":
            (self.save_to / lists[0][0]).write_bytes(engine.save())
            return Engine.load((self.load_from / lists[0][0]).read_bytes(), uphill)
        first, second, third, fourth, fifth = lists
        match command:
            case "pin":
                engine.pin_site(int(first[0]), first[1] == "1")
            case "start":
                engine.start(
                    ints(first),
                    self.rows(second) if second else None,
                    insert=ints(third),
                    positions=self.rows(fourth),
                    weights=floats(fifth) if fifth else None,
                )
            case "reconfigure":
                beta, move_cost = floats(second)
                engine.reconfigure(k=int(first[0]), beta=beta, move_cost=move_cost)
            case "reserve" | "improve" | "apply":
                self.live(engine, command, first)
            case "duration":
                engine.set_duration(float(first[0]))
            case "track":
                engine.track_reassignments(first[0] == "1")
            case "extend":
                rows, columns = ints(first)
                engine.extend_matrix(
                    floats(second).reshape(rows, -1) if rows else (),
                    floats(third).reshape(-1, columns) if third else None,
                )
            case _:
                self.change(command, lists)
        return engine

    def live(self, engine: Engine, command: str, words: Words) -> None:
        match command:
            case "reserve":
                engine.reserve(int(words[0]))
            case "improve":
                print("done", int(engine.improve(int(words[0]))))
            case "apply":
                engine.apply(self.plan)

    def on_history(self, history: History, command: str, lists: list[Words]) -> None:
        if command != "solve":
            self.change(command, lists)
            return
        offline = history.solve(float(lists[0][0]), work_limit=int(lists[1][0]))
        figures = bits([offline.recourse, *offline.optima, *offline.movement])
        print("offline", int(offline.exact), offline.steps, offline.work, *figures)

    def change(self, command: str, lists: list[Words]) -> None:
        first, second, third, fourth, _ = lists
        match command:
            case "insert":
                self.target.insert(int(first[0]), floats(second))
            case "delete":
                self.target.delete(int(first[0]))
            case "update":
                self.target.update(
                    delete=ints(first),
                    insert=ints(second),
                    positions=self.rows(third),
                    weights=floats(fourth) if fourth else None,
                )
            case "add_sites":
                costs = floats(third) if third else None
                self.target.add_sites(ints(first), self.rows(second), costs)
            case "remove_sites":
                self.target.remove_sites(ints(first))
            case _:
                sys.exit(f"unknown command {command}")


def main() -> None:
    scenario, save_to, load_from = map(Path, sys.argv[1:])
    player = Player(save_to, load_from)
    for line in scenario.read_text().splitlines():
        if not line.strip() or line.startswith("#"):
            continue
        command, _, rest = line.partition(" ")
        lists = [part.split() for part in rest.split("|")]
        try:
            player.play(command, lists + [[]] * (MOST_LISTS - len(lists)))
        except Error as error:
            print("error", error.status, error)


if __name__ == "__main__":
    main()
