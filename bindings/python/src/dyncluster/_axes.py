"""What the names of columns say about the way that coordinates run."""

import re
import unicodedata
from collections.abc import Sequence
from typing import NamedTuple

_LATITUDE = (
    "latitude|latitudine|latitud|lattitude|latt|lat|geobreite|breitengrad|breedtegraad|широта"
    "|纬度|緯度|위도"
)
_LONGITUDE = (
    "longitude|longitudine|longitud|longtitude|long|lon|lng|geolänge|längengrad|laengengrad"
    "|lengtegraad|долгота|经度|経度|經度|경도"
)
# For each kind of pair, the words for north and for east.
_KINDS = {
    "degrees": (_LATITUDE, _LONGITUDE),
    "grid": ("northing|north|hochwert|y|breite", "easting|east|rechtswert|x|länge|laenge"),
}
_WORD = re.compile(r"[A-Z]+(?![^\W\d_A-Z])|[A-Z]?[^\W\d_A-Z]+|\d+")


class Axis(NamedTuple):
    degrees: bool
    """Whether it is named as a latitude or longitude, and not as y or x."""
    north: bool
    stem: str
    """The rest of the name, which the two of a pair share."""
    plain: bool
    """False if the word is run together with others, as in "startlat", but also in "flat"."""


class Pair(NamedTuple):
    north: int
    east: int
    degrees: bool


def words(name: str) -> list[str]:
    """The same for "pickup_lat", "Pickup LAT" and "pickupLat"."""
    name = unicodedata.normalize("NFKC", name)
    parts = re.findall(r"[^\W\d_]+|\d+", name) if name.isupper() else _WORD.findall(name)
    return [part.casefold() for part in parts]


def axis(name: str) -> Axis | None:
    parts = words(name)
    joined = "".join(parts)
    for plain in (True, False):
        for kind, patterns in _KINDS.items():
            stems = [_stem(parts, one) if plain else _joined_stem(joined, one) for one in patterns]
            found = [(n == 0, stem) for n, stem in enumerate(stems) if stem is not None]
            if len(found) == 1:
                return Axis(kind == "degrees", *found[0], plain)
    return None


def _stem(parts: list[str], pattern: str) -> str | None:
    others = [part for part in parts if not re.fullmatch(pattern, part)]
    return "".join(others) if len(others) < len(parts) else None


def _joined_stem(joined: str, pattern: str) -> str | None:
    match = re.fullmatch(f"(?:{pattern})(.*)|(.*?)(?:{pattern})", joined)
    return match and (match[1] or match[2] or "")


def pairs(names: Sequence[str]) -> list[Pair]:
    """The names that belong together as coordinates. Those in degrees come first."""
    axes = {n: found for n, name in enumerate(names) if (found := axis(name))}
    result = []
    for degrees in (True, False):
        norths, easts = (
            [n for n, one in axes.items() if (one.degrees, one.north) == (degrees, north)]
            for north in (True, False)
        )
        matched = [(n, e) for n in norths for e in easts if axes[n].stem == axes[e].stem]
        norths, easts = ([n for n in side if axes[n].plain] for side in (norths, easts))
        if degrees and not matched and len(norths) == len(easts) == 1:
            matched = [(norths[0], easts[0])]  # as "Lat (N)" and "Lon (E)"
        result += [Pair(north, east, degrees) for north, east in matched]
    return result


def latitude_first(first: str, second: str) -> bool | None:
    """For two names on the globe, of which one is enough to tell. None if they do not."""
    if found := pairs([first, second]):
        return found[0].north == 0
    for degrees in (True, False):
        votes = {
            one.north == (n == 0)
            for n, one in enumerate(map(axis, (first, second)))
            if one and one.plain and one.degrees == degrees
        }
        if votes:
            return votes.pop() if len(votes) == 1 else None
    return None
