"""Brings the positions of a second file into the reference system of the points."""

from dataclasses import replace
from itertools import permutations

import numpy as np

from . import globe
from .columns import titles
from .coordinates import across_and_up
from .evidence import pairs
from .messages import UserError
from .places import Places
from .reading import systems
from .reading.systems import System
from .stream import Stream


def aligned(others: Places, stream: Stream, notes: list[str]) -> Places:
    points, positions = stream.points, others.positions
    if positions.shape[1] != 2:
        return others
    named = [bool(pairs(one.roles.coordinates)) for one in (others, points)]
    if named == [False, True] and not stream.on_globe:
        ours, theirs = (titles(one.roles.coordinates) for one in (others, points))
        notes.append(f"{ours} were taken as the points' {theirs}, in this order.")
    axes = list(across_and_up((points if named[1] else others).roles.coordinates, stream.on_globe))
    source, target = (_system(one, axes, stream.on_globe) for one in (others, points))
    if source and target:
        if source.definition == target.definition or (source.code and source.code == target.code):
            return others
        notes.append(f"The positions went from {source.name} to the points' {target.name}.")
        moved = systems.transform(positions[:, axes], source, target)[:, axes]
        return replace(others, positions=moved, converted=points.names())
    if known := source or target:
        unknown = points if source else others
        _check_plausible(known, unknown, others if source else points, notes)
    return others


def _system(places: Places, axes: list[int], on_globe: bool) -> System | None:
    system = places.roles.system
    if system is None and (on_globe or globe.are_degrees(places.roles.coordinates)):
        system = systems.WGS84
    # Some programs write a grid into GeoJSON, or under the names of degrees.
    if system and system.in_degrees and not systems.could_be_degrees(places.positions[:, axes]):
        return None
    return system


def _is_small(places: Places) -> bool:
    """Whether the positions could be degrees, in either order."""
    return any(systems.could_be_degrees(places.positions[:, ::step]) for step in (1, -1))


def _is_far(places: Places) -> bool:
    """Whether no position comes near the size of degrees."""
    return not np.any(np.abs(places.positions).max(axis=1) < 1000)


def _check_plausible(system: System, unknown: Places, known: Places, notes: list[str]) -> None:
    columns = titles(unknown.roles.coordinates)
    if any(_is_small(one) and _is_far(other) for one, other in permutations((known, unknown))):
        raise UserError(
            f"one file is in {system.name}, and {columns} in the other name no reference system "
            "and are plainly not in that one. Save both in one system, or both in formats that "
            "name theirs. Columns named lat and lon are in WGS 84."
        )
    notes.append(f"{columns} name no reference system, and were taken to be in {system.name}.")
