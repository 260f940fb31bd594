"""From lines to rows of cells."""

import csv
import itertools
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple, TypeVar

from ... import _axes
from .cells import COMMA, is_number, looks_numeric
from .notations import is_position, notation

SPACE, TAB, SEMICOLON = " ", "\t", ";"
DELIMITERS = {"tab": TAB, "semicolon": SEMICOLON, "comma": COMMA, "pipe": "|", "space": SPACE}

_Item = TypeVar("_Item")
_SAMPLE_SIZE = 200
_ONE_CELL = re.compile(r'"[^"]*"|(SRID=\d+;)?[A-Za-z ]*[(\[][^;\t|]*[)\]]')
_PAIR = re.compile(r"\s*[-+]?(0|[1-9]\d*)(,\d+)?\s*")


class Row(NamedTuple):
    line: int
    cells: list[str]

    def filled_width(self) -> int:
        """The number of cells, up to the last that holds something."""
        return max((n for n, cell in enumerate(self.cells, 1) if cell), default=0)


def sample(items: list[_Item]) -> list[_Item]:
    """Evenly spread. The stride is odd, since insertions and deletions may alternate."""
    return items[:: len(items) // _SAMPLE_SIZE | 1]


def usual(widths: Iterable[int]) -> int:
    """The largest that is common. Up to half of the rows may be deletions, which are short."""
    counts = Counter(widths)
    common = [width for width, count in counts.items() if 3 * count > counts.total()]
    return max(common or counts, default=0)


def split_line(line: str, delimiter: str) -> list[str]:
    """Splits one line, whatever its quotes do."""
    if delimiter == TAB:  # many programs that write tabs do not treat quotes as special
        return [re.sub(r'^"(.*)"$', r"\1", cell.strip()) for cell in line.split(TAB)]
    line = line.replace(TAB, SPACE).strip()
    cells = next(csv.reader([line], delimiter=delimiter, skipinitialspace=True))
    return [cell.strip() for cell in cells]


def split(lines: list[str], delimiter: str) -> list[Row]:
    """The rows that hold something."""
    if delimiter == SPACE:
        lines = [SPACE.join(line.split()) for line in lines]
    try:
        return [row for row in _quoted_rows(lines, delimiter) if any(row.cells)]
    except csv.Error:
        # Line by line, a stray quote cannot swallow the rows after it.
        rows = (Row(n, split_line(line, delimiter)) for n, line in enumerate(lines, 1))
        return [row for row in rows if any(row.cells)]


def _quoted_rows(lines: list[str], delimiter: str) -> Iterator[Row]:
    ended = (line + "\n" for line in lines)
    reader = csv.reader(ended, delimiter=delimiter, skipinitialspace=True, strict=True)
    done = 0
    for cells in reader:
        yield Row(done + 1, [cell.strip() for cell in cells])
        done = reader.line_num


def find_delimiter(lines: list[str]) -> str:
    """The delimiter that sets the most digits apart as numbers."""
    some = sample(list(filter(str.strip, lines)))
    whole = [line for line in map(str.strip, some) if _ONE_CELL.fullmatch(line)]
    if 2 * sum(notation(line.strip('"')) is not None for line in whole) >= len(some):
        return TAB  # which leaves each line in one piece
    scores = {delimiter: _score(some, delimiter) for delimiter in DELIMITERS.values()}
    spaces = scores.pop(SPACE)
    if plain := [one for one, score in scores.items() if _shapes_all(some, one, score > 0)]:
        return plain[0]
    best = max(scores, key=scores.__getitem__)
    if scores[best] == 0:
        # Where nothing divides the numbers there is one column, and a comma may be a decimal mark.
        return SPACE if spaces > 0 else TAB
    # Text has spaces in it too, so they win over commas only if those are inside the numbers.
    with_commas = [word for line in some for word in line.split() if COMMA in word]
    inside = (_stands_alone(word) and not word.endswith(COMMA) for word in with_commas)
    decimal_commas = 2 * sum(inside) > len(with_commas)
    return SPACE if best == COMMA and decimal_commas and spaces > scores[COMMA] else best


def _shapes_all(lines: list[str], delimiter: str, has_numbers: bool) -> bool:
    """Whether a header with no other delimiter in it has as many cells as every row."""
    header = re.sub(r'"[^"]*"', "name", lines[0])
    rivals = set(DELIMITERS.values()) - {delimiter, SPACE}
    names = header.split(delimiter)
    if ", " in header or rivals & set(header) or not all(names[1:]) or any(map(is_number, names)):
        return False
    if not has_numbers and not any(pair.degrees for pair in _axes.pairs(names)):
        return False
    return all(len(split_line(line, delimiter)) == len(names) for line in lines)


def could_be_one_column(lines: list[str]) -> bool:
    """Whether the lines are such as "12,5": two whole numbers, or one with a decimal comma."""
    # From the end, where there is no title to search through.
    ends = (line for line in reversed(lines) if line.strip())
    if not _PAIR.fullmatch(next(ends, "")):
        return False
    above = itertools.dropwhile(_PAIR.fullmatch, ends)
    return not any(map(_PAIR.fullmatch, above))


def _score(lines: list[str], delimiter: str) -> int:
    rows = [split_line(line, delimiter) for line in lines]
    if usual(map(len, rows)) < 2:
        return 0
    cells = (cell for row in rows if len(row) > 1 for cell in row)
    numbers = (cell for cell in cells if _stands_alone(cell) or is_position(cell))
    return sum(char.isdigit() for cell in numbers for char in cell)


def _stands_alone(cell: str) -> bool:
    """One number, and not several that another delimiter would part."""
    return is_number(cell) or (looks_numeric(cell) and not re.search("[, ]", cell))
