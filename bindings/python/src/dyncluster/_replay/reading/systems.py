"""Reference systems, as PROJ knows them."""

import re
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..._arrays import Floats
from ..messages import UserError
from .extras import reading_with


@dataclass(frozen=True)
class System:
    definition: str
    """Anything that PROJ takes: a code, well-known text or JSON."""
    name: str
    in_degrees: bool
    code: str | None = None
    """Such as EPSG:25832."""


WGS84 = System("OGC:CRS84", "WGS 84", in_degrees=True)

# WGS 84, and the datums that lie within metres of it. Files in these need no extra.
_LIKE_WGS84 = re.compile(
    r"[\w:/.]*(CRS:?8[34]|EPSG[:/.\d]*[:/](4326|4979|4258|4269|4283|7844))", re.I
)
_CODE = re.compile(r"[\w:/.]*EPSG[:/.\d]*[:/](\d+)", re.IGNORECASE)
_STRETCHED = "Mercator"


def could_be_degrees(east_and_north: Floats) -> bool:
    return not np.any(np.abs(east_and_north) > [360, 90])


def axis_names(system: System | None) -> tuple[str, str]:
    return ("longitude", "latitude") if system and system.in_degrees else ("x", "y")


def describe(definition: str, east_and_north: Floats, notes: list[str]) -> System | None:
    """None for a local grid, which is tied to no place on Earth."""
    if _LIKE_WGS84.fullmatch(definition):
        return WGS84
    try:
        crs = _crs(definition)
    except UserError:
        if could_be_degrees(east_and_north):
            raise
        # Such numbers are plainly in a plane. PROJ is needed only to meet another file.
        notes.append("The file names a projection, so its positions are in a plane.")
        code = _CODE.fullmatch(definition)
        return System(definition, definition[:60], False, code and f"EPSG:{code[1]}")
    if crs.is_engineering or crs.name.casefold().startswith("undefined"):
        return None
    if crs.is_geocentric:
        raise UserError(f"{crs.name} counts from the Earth's center. Save the file in WGS 84.")
    unit = crs.axis_info[0].unit_name
    authority = crs.to_authority()
    in_degrees = crs.is_geographic and unit.casefold().startswith("degree")
    if crs.is_geographic and not in_degrees:
        raise UserError(f"{crs.name} has angles in {unit}. Save the file in WGS 84.")
    if not in_degrees:
        stretched = _STRETCHED in crs.name.replace(f"Transverse {_STRETCHED}", "")
        notes.append(
            f"The file is in {crs.name}, a plane whose unit is the {unit}."
            + " It stretches distances: --metric haversine gives true ones." * stretched
        )
    return System(definition, crs.name, in_degrees, authority and ":".join(authority))


def _crs(definition: str) -> Any:  # noqa: ANN401
    with reading_with("pyproj", "a reference system"):
        import pyproj

        try:
            return pyproj.CRS.from_user_input(definition)
        except pyproj.exceptions.CRSError:
            raise UserError(
                f"PROJ does not know the reference system {definition[:60]}. "
                "Save the file in WGS 84."
            ) from None


def transform(east_and_north: Floats, source: System, target: System) -> Floats:
    with reading_with("pyproj", "positions in another reference system"):
        import pyproj

        ends = _crs(source.definition), _crs(target.definition)
        way = pyproj.Transformer.from_crs(*ends, always_xy=True)
        moved = np.column_stack(way.transform(*east_and_north.T.tolist()))
    placed = np.asarray(np.isfinite(east_and_north).all(axis=1))
    if not np.isfinite(moved[placed]).all():
        raise UserError(f"some positions in {source.name} have no place in {target.name}.")
    return np.where(placed[:, None], moved, np.nan)
