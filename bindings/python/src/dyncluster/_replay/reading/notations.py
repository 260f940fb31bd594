"""How one cell can spell an angle, a position or a vector."""

import re
from typing import NamedTuple

from .cells import is_number, looks_numeric

SHAPE, ADDRESS, ANGLES, NUMBERS = "shape", "address", "angles", "numbers"

_PART = r"\d+(?:[.,]\d+)?"
_ANGLE = re.compile(
    rf"(?P<before>[NSEW])?\s*(?P<sign>[-+\N{{MINUS SIGN}}])?(?P<degrees>{_PART})"
    rf"(?:(?:\s*(?:[°º˚d:-]|deg)\s*|\s+)(?P<minutes>{_PART})"
    rf"(?:(?:\s*['\u2032\u2019m:-]\s*|\s+)(?P<seconds>{_PART})\s*(?:[\"\u2033\u201ds]|'')?"
    r"|\s*['\u2032\u2019])?|\s*(?:[°º˚]|deg))?"
    r"\s*(?P<after>[NSEW])?(?:orth|outh|ast|est)?"
)
_ANGLE_MARK = re.compile("[NSEW°º˚]")
_TWO_ANGLES = re.compile(r"(\d[^NSEW]*[NSEW])[\s,;/]*(\d.*)|([NSEW][^NSEW]*?)[\s,;/]*([NSEW].*)")

_WELL_KNOWN_TEXT = re.compile(
    r"(srid=\d+;)?\s*((multi)?(point|linestring|polygon)|geometrycollection)\s*z?m?\s*(\(|empty)",
    re.IGNORECASE,
)
# The byte order and the kind of shape, in hexadecimal, and then at least one position.
_WELL_KNOWN_BINARY = re.compile(
    r"(\\x|0x)?(01(0[1-7]00|e[9a-f]03)00[02468ace]0|00[02468ace]000(000[1-7]|03e[9a-f]))"
    r"[0-9a-f]{32,}",
    re.IGNORECASE,
)
_GEOJSON = re.compile(r'\{(?=.*"coordinates"\s*:).*"type"\s*:\s*"(Multi)?(Point|Line|Poly)', re.S)

_FRACTION = r"[-+]?\d+\.\d+(?:[eE][-+]?\d+)?"
_ENCLOSED = re.compile(
    r"(?:array\(|tensor\()?\[(?P<square>[^][]*)\](?:,? ?(?:dtype=[\w.]+)?\))?"
    r"|c?\((?P<round>[^()]*)\)|\{(?P<curly>[^{}]*)\}"
)
_NUMPY_SCALAR = re.compile(r"np\.\w+\((.*?)\)")
_LIST = re.compile(r"[-+.\d\seE,;]+")
_BARE = re.compile(rf"{_FRACTION}(?:[\s,;/]+{_FRACTION})+")
_WITH_DECIMAL_COMMAS = re.compile(r"(-?\d+,\d+)(?:[,;]? +|;)(-?\d+,\d+)")
_AFTER_TEXT = re.compile(rf"\(({_FRACTION}),\s*({_FRACTION})\)$")


class Angle(NamedTuple):
    degrees: float
    north: bool | None
    """Whether its letter makes it a latitude. None if it has no letter."""


def angle(cell: str) -> Angle | None:
    """Such as 60.5, 60.5N, W 10 15.5 or 60°30'15"N."""
    match = _ANGLE.fullmatch(cell)
    if match is None:
        return None
    signs = list(filter(None, match.group("before", "sign", "after")))
    texts = filter(None, match.group("degrees", "minutes", "seconds"))
    parts = [float(text.replace(",", ".")) for text in texts]
    if len(signs) > 1 or any(part % 1 for part in parts[:-1]) or max(parts[1:], default=0) >= 60:
        return None
    size = sum(part / 60**n for n, part in enumerate(parts))
    sign = signs[0] if signs else "+"
    return Angle(size if sign in "+NE" else -size, sign in "NS" if sign.isalpha() else None)


def is_angle(cell: str) -> bool:
    """Whether a letter or a degree sign shows it to be one."""
    return _ANGLE_MARK.search(cell) is not None and angle(cell) is not None


def two_angles(cell: str) -> list[float] | None:
    """The latitude and the longitude, which letters tell apart."""
    match = _TWO_ANGLES.fullmatch(cell)
    angles = filter(None, map(angle, filter(None, match.groups()))) if match else ()
    found = {one.north: one.degrees for one in angles}
    return [found[True], found[False]] if found.keys() == {True, False} else None


def numbers(cell: str) -> list[float] | None:
    """Of a list such as "[1, 2]", "(1.5, 2)", "[1. 2.]" or "1.5,2"."""
    if pair := _WITH_DECIMAL_COMMAS.fullmatch(cell):
        return [float(text.replace(",", ".")) for text in pair.groups()]
    if "np." in cell:
        cell = _NUMPY_SCALAR.sub(r"\1", cell)
    enclosed = _ENCLOSED.fullmatch(cell)
    inside = enclosed[enclosed.lastindex or 0] if enclosed else cell.replace("/", " ")
    if not _LIST.fullmatch(inside) or re.search(r"[,;]\s*[,;]", inside):
        return None
    try:
        return list(map(float, inside.replace(",", " ").replace(";", " ").split()))
    except ValueError:
        return None


def after_address(cell: str) -> list[float] | None:
    match = _AFTER_TEXT.search(cell)
    return match and [float(match[1]), float(match[2])]


def notation(cell: str) -> str | None:
    """How the cell spells a whole position, if it does."""
    if _WELL_KNOWN_TEXT.match(cell) or _WELL_KNOWN_BINARY.fullmatch(cell) or _GEOJSON.match(cell):
        return SHAPE
    enclosed = cell.endswith((")", "]", "}"))
    if enclosed or _BARE.fullmatch(cell) or _WITH_DECIMAL_COMMAS.fullmatch(cell):
        # Accountants write a loss as "(1,234)".
        if len(numbers(cell) or []) > 1 and not is_number(cell.strip("()")):
            return NUMBERS
        return ADDRESS if after_address(cell) else None
    return ANGLES if two_angles(cell) else None


def is_position(cell: str) -> bool:
    """Or half of one."""
    return is_angle(cell) or notation(cell) is not None


def is_datum(cell: str) -> bool:
    """Whether it is what rows of data hold, and titles and headers do not."""
    return looks_numeric(cell) or is_position(cell)
