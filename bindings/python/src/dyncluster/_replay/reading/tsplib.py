"""The nodes of a TSPLIB file (G. Reinelt), and of its kin for vehicle routing."""

import math
import re

import numpy as np

from ..._options import MetricName
from ..messages import UserError, counted, quoted
from .cells import POINT, value
from .table import Column, Table
from .text import split_lines

_COORDINATES = "NODE_COORD_SECTION"
_START = re.compile(r"\s*(NODE_COORD|EDGE_WEIGHT)_SECTION[\s:]*", re.IGNORECASE)
_KEYWORD = re.compile(r"\s*(?:(EOF|\w+_SECTION)[\s:]*|([A-Z_]+)\s*:(.*))", re.IGNORECASE)
_LONGEST_SPECIFICATION = 20_000  # characters before the first section
_METRICS: dict[str, MetricName] = {
    "EUC": "euclidean",
    "CEIL": "euclidean",
    "ATT": "euclidean",
    "MAN": "manhattan",
    "MAX": "chebyshev",
    "GEO": "haversine",
    "GEOM": "haversine",
}


def recognises(text: str) -> bool:
    return any(map(_START.fullmatch, split_lines(text[:_LONGEST_SPECIFICATION])))


def read(text: str, notes: list[str]) -> Table:
    fields, nodes = _parse(text)
    kind = fields.get("EDGE_WEIGHT_TYPE", "EUC_2D").upper()
    metric = _METRICS.get(kind.partition("_")[0])
    if metric is None or not nodes:
        raise UserError(
            f"this TSPLIB file, of EDGE_WEIGHT_TYPE {kind}, has no {_COORDINATES} that gives its "
            "distances. Save the costs as a table, and pass --matrix."
        )
    names = ["latitude", "longitude"] if metric == "haversine" else ["x", "y"]
    names += ["z"] if kind.endswith("3D") else []
    for line, cells in nodes.items():
        if len(cells) != 1 + len(names):
            raise UserError(f"line {line}: a node needs its number and {len(names)} coordinates.")
    stated = fields.get("DIMENSION")
    if stated is not None and value(stated, POINT) != len(nodes):
        raise UserError(
            f"DIMENSION is {quoted(stated)}, but the file has {counted(len(nodes), 'node')}. "
            "Is it cut short?"
        )

    ids, *coordinates = map(list, zip(*nodes.values(), strict=True))
    if kind == "GEO":
        coordinates = [list(map(_degrees, cells)) for cells in coordinates]
        notes.append("GEO coordinates are degrees and minutes, and are shown as decimal degrees.")
    scale = " or scaled" if kind == "ATT" else ""
    notes.append(f"Distances are exact, and not rounded{scale} as TSPLIB's {kind} has them.")
    named = zip(["node", *names], [ids, *coordinates], strict=True)
    columns = [Column(n, name, cells) for n, (name, cells) in enumerate(named, 1)]
    return Table(
        "TSPLIB",
        columns,
        np.array(list(nodes)),
        decimal=POINT,
        coordinates=columns[1:],
        id=columns[0],
        metric=metric,
    )


def _parse(text: str) -> tuple[dict[str, str], dict[int, list[str]]]:
    """The specification, and the words of each node by its line."""
    fields, nodes = {}, {}
    section = ""
    for number, line in enumerate(split_lines(text), 1):
        if keyword := _KEYWORD.fullmatch(line):
            if section == "EOF":
                raise UserError(f"line {number}: a second problem follows EOF. Remove one.")
            section = (keyword[1] or "").upper()
            if keyword[2]:
                fields[keyword[2].upper()] = keyword[3].strip()
        elif section == _COORDINATES and line.strip():
            nodes[number] = line.split()
    return fields, nodes


def _degrees(cell: str) -> str:
    """38.24 is 38 degrees and 24 minutes. What is no number stays, to be refused with its place."""
    number = value(cell, POINT)
    if number is None:
        return cell
    minutes, whole = math.modf(number)
    return repr(round(whole + minutes * 100 / 60, 12))
