"""From a column of text to times. What one cell leaves open, the whole column settles."""

import datetime
import re
from dataclasses import dataclass
from decimal import Decimal

import numpy as np

from ... import _axes
from ..messages import UserError, quoted
from . import digits, stamps
from .cells import COMMA, POINT, value
from .durations import DAY, HOUR, MINUTE, SECOND, unit_named
from .stamps import DAY_FIRST, MONTH_FIRST, ORDERS, YEAR_FIRST, Stamp
from .table import Column, Ints, Table

SERIAL = "serial"
_LENGTHS = {
    "seconds": SECOND,
    "milliseconds": SECOND // 1000,
    "minutes": MINUTE,
    "hours": HOUR,
    "days": DAY,
}
UNITS = (*_LENGTHS, SERIAL)

_SERIAL_OF_1970 = 25569
_SERIALS = (20_000, 80_000)  # 1954 to 2119
_FIRST_EPOCH = 1e8  # 1973 in seconds. Each finer unit starts a thousand times higher
_YEARS_1_TO_9999 = range(-719_162 * DAY, 2_932_897 * DAY)
# A log of this many times that never pauses this long at midnight is one of consecutive days.
_FEWEST_TIMES = 24
_LONGEST_NIGHT = 6 * HOUR
_NEAR = 7 * DAY
_UTC_EPOCH = datetime.datetime(1970, 1, 1, tzinfo=datetime.timezone.utc)


@dataclass
class Times:
    values: Ints
    """Microseconds, for each row."""
    dated: bool
    """If not, they count from a zero that the file does not name."""
    zoned: bool
    """Whether the file ties them to UTC."""

    def show(self, time: int) -> str:
        """ISO 8601, or hours, minutes and seconds where there is no date."""
        if self.dated:
            moment = _UTC_EPOCH + datetime.timedelta(microseconds=int(time))
            return moment.isoformat().replace("+00:00", "Z" if self.zoned else "")
        seconds, rest = divmod(abs(int(time)), SECOND)
        clock = f"{seconds // 3600:02}:{seconds // 60 % 60:02}:{seconds % 60:02}"
        return ("-" if time < 0 else "") + clock + (f".{rest:06}" if rest else "")


class TimeReader:
    """`spelling` is what the user said: an order, a unit, or a pattern of strptime."""

    def __init__(
        self, table: Table, column: Column, spelling: str | None, notes: list[str]
    ) -> None:
        self._table, self._column, self._spelling, self._notes = table, column, spelling, notes
        self._times: dict[str, int] = {}
        self._undated: list[str] = []
        self._zoned: set[bool] = set()

    def read(self, mark: str, within_days: bool) -> Times:
        """`mark` is the decimal mark of the file's other numbers. `within_days` says that a window
        or an interval is shorter than a day."""
        numbers, written = {}, {}
        cells = [cell for cell in dict.fromkeys(self._column.cells) if not self._by_pattern(cell)]
        spelled = self._spelled_in_digits(cells, within_days)
        for cell in cells:
            if cell not in spelled and (number := _number(cell, mark)) is not None:
                numbers[cell] = number
            elif stamp := stamps.split(spelled.get(cell, cell)):
                written[cell] = stamp
            else:
                raise self._unreadable(cell)
        self._read_numbers(numbers, alone=not written and not self._times)
        self._read_stamps(written)

        if 0 < len(self._undated) < len(self._times):
            raise self._fault(self._undated[0], "has no date, and other rows have one.")
        if len(self._zoned) > 1:
            self._note("some times name a zone. The others were taken as UTC.")
        values = np.array([self._times[cell] for cell in self._column.cells], dtype=np.int64)
        return Times(values, not self._undated, True in self._zoned)

    def _by_pattern(self, cell: str) -> bool:
        if not self._spelling or "%" not in self._spelling:
            return False
        try:
            moment = datetime.datetime.strptime(cell, self._spelling)
        except (ValueError, re.error):
            return False
        self._zoned.add(moment.tzinfo is not None)
        since = moment.replace(tzinfo=moment.tzinfo or datetime.timezone.utc) - _UTC_EPOCH
        self._times[cell] = since // datetime.timedelta(microseconds=1)
        return True

    def _spelled_in_digits(self, cells: list[str], within_days: bool) -> dict[str, str]:
        if self._spelling in UNITS:
            return {}
        spelled, open_to_doubt = digits.dates(cells, self._column.name, within_days)
        if open_to_doubt:
            cell, date = next(iter(spelled.items()))
            self._note(f"digits such as {cell} were read as {date}. --time-format changes that.")
        return spelled

    def _unit_of_small(self, numbers: dict[str, float], serials: int) -> int | None:
        """Of numbers that are too small to count from 1970. None if they are date serials."""
        words = _axes.words(self._column.name)
        named = unit_named(words)
        if serials == len(numbers) and named in (None, DAY):
            return None
        if named is None and {"date", "datum", "fecha"} & set(words):
            raise self._unreadable(next(iter(numbers)))
        unit = named or SECOND
        name = next((name for name in _LENGTHS if _LENGTHS[name] == unit), "the unit in its name")
        self._note(f"the numbers were taken as {name}. --time-format changes that.")
        return unit

    def _read_numbers(self, numbers: dict[str, float], alone: bool) -> None:
        serials = [cell for cell, n in numbers.items() if _SERIALS[0] <= n < _SERIALS[1]]
        unit = _LENGTHS.get(self._spelling or "")
        small = all(n < _FIRST_EPOCH for n in numbers.values())
        guessed = self._spelling not in UNITS
        if guessed and numbers and alone and small:
            unit = self._unit_of_small(numbers, len(serials))
        if guessed and unit is None and serials:
            self._note(
                f"numbers such as {serials[0]} were taken as a spreadsheet's date serials. "
                "--time-format changes that."
            )
        for cell, number in numbers.items():
            if not abs(number) < 1e19:
                raise self._unreadable(cell)
            if self._spelling == SERIAL or (unit is None and _SERIALS[0] <= number < _SERIALS[1]):
                # Spreadsheets keep few digits, so that 08:00 comes back as 07:59:59.7.
                time = round((number - _SERIAL_OF_1970) * DAY / SECOND) * SECOND
                self._zoned.add(False)
            elif unit is not None and alone and small:
                time = round(number * unit)
                self._undated.append(cell)
            else:
                time = self._since_1970(cell, number, unit)
                self._zoned.add(True)
            if time not in _YEARS_1_TO_9999:
                raise self._unreadable(cell)
            self._times[cell] = time

    def _since_1970(self, cell: str, number: float, unit: int | None) -> int:
        if unit is not None:
            return round(number * unit)
        if number < _FIRST_EPOCH:
            raise self._fault(cell, "is far from the other times. Name its unit in --time-format.")
        exact = Decimal(cell if cell.isdecimal() else repr(number))
        while exact >= 1000 * _FIRST_EPOCH:
            exact /= 1000
        return round(exact * SECOND)

    def _read_stamps(self, written: dict[str, Stamp]) -> None:
        open_ones = {cell: one for cell, one in written.items() if stamps.needs_order(one.date)}
        told = self._told_order()
        self._adopt({cell: one for cell, one in written.items() if cell not in open_ones}, told)
        if open_ones:
            self._adopt(open_ones, told or self._settle(open_ones))

    def _adopt(self, written: dict[str, Stamp], order: str | None) -> None:
        days = {date: stamps.days(date, order) for date in {one.date for one in written.values()}}
        for cell, stamp in written.items():
            day = days[stamp.date] if stamp.date else 0
            if day is None or day * DAY + stamp.clock not in _YEARS_1_TO_9999:
                raise self._unreadable(cell)
            if not stamp.date:
                self._undated.append(cell)
            self._times[cell] = day * DAY + stamp.clock
            self._zoned.add(stamp.zoned)

    def _told_order(self) -> str | None:
        if self._spelling in ORDERS:
            return self._spelling
        first = re.search(r"%([dmyY])", self._spelling or "")
        return first and {"d": DAY_FIRST, "m": MONTH_FIRST}.get(first[1], YEAR_FIRST)

    def _settle(self, written: dict[str, Stamp]) -> str:
        """The order of day, month and year. Only evidence settles it, and never a locale."""
        readings = self._readings(written)
        example = next(iter(written))
        first = next(iter(readings))
        if all(np.array_equal(readings[first], times) for times in readings.values()):
            short = stamps.days(written[example].date, YEAR_FIRST) is not None
            last = short and YEAR_FIRST not in readings
            return self._settled(first, example, "with the year last") if last else first
        for reason, fits in [
            ("which puts them among the other dates", self._lies_among_others),
            ("since the times then run on through each midnight", _runs_through_midnights),
        ]:
            fitting = [order for order, times in readings.items() if fits(times)]
            if len(fitting) == 1:
                return self._settled(fitting[0], example, reason)
        dotted = all("." in one.date for one in written.values())
        if dotted and set(readings) == {DAY_FIRST, MONTH_FIRST}:
            return self._settled(DAY_FIRST, example, "as dates with dots are")
        raise self._fault(
            example,
            f"could be {' or '.join(readings)}, and no date in the column settles it. Pass "
            + " or ".join(f"--time-format {order}" for order in readings)
            + ".",
        )

    def _readings(self, written: dict[str, Stamp]) -> dict[str, Ints]:
        """The times under each order in which all the dates exist."""
        cells = {one.date: cell for cell, one in reversed(written.items())}
        readings, misfits = {}, {}
        for order in ORDERS:
            days = {date: stamps.days(date, order) for date in cells}
            misfits[order] = [cells[date] for date, day in days.items() if day is None]
            if not misfits[order]:
                times = [(days[one.date] or 0) * DAY + one.clock for one in written.values()]
                readings[order] = np.array(times)
        if not readings:
            if hopeless := set.intersection(*map(set, misfits.values())):
                raise self._unreadable(min(hopeless, key=self._column.cells.index))
            raise self._fault(
                misfits[DAY_FIRST][-1],
                f"is not day-first, and {quoted(misfits[MONTH_FIRST][-1])} is not month-first. "
                "Write the dates one way; --time-format names it.",
            )
        # Nearly every "13/04/14" could be year-first too. That is rare, so it counts only where it
        # brings the times closer together.
        spans = {order: np.ptp(times) for order, times in readings.items()}
        year_first = spans.pop(YEAR_FIRST, None)
        if year_first is not None and spans and year_first >= min(spans.values()):
            del readings[YEAR_FIRST]
        return readings

    def _lies_among_others(self, times: Ints) -> bool:
        sure = self._times.values()
        return bool(sure) and min(sure) - _NEAR <= times.min() <= times.max() <= max(sure) + _NEAR

    def _settled(self, order: str, example: str, reason: str) -> str:
        self._note(
            f"dates such as {quoted(example)} were read {order}, {reason}. "
            "--time-format changes that."
        )
        return order

    def _note(self, text: str) -> None:
        self._notes.append(f"In {self._column.title}, {text}")

    def _unreadable(self, cell: str) -> UserError:
        if self._spelling:
            return self._fault(cell, f"is not a time in --time-format {self._spelling}.")
        return self._fault(
            cell, 'is not a known spelling of a time. Give one, as --time-format "%d.%m.%Y %Hh%M".'
        )

    def _fault(self, cell: str, problem: str) -> UserError:
        place = self._table.place(self._column.cells.index(cell), self._column)
        return UserError(
            f"{place}: {quoted(cell)} {problem}" if cell else f"{place}: the time is missing."
        )


def _number(cell: str, mark: str) -> float | None:
    number = value(cell, mark)
    return value(cell, POINT if mark == COMMA else COMMA) if number is None else number


def _runs_through_midnights(times: Ints) -> bool:
    distinct = np.unique(times)
    pauses = np.diff(distinct)[np.diff(distinct // DAY) > 0]
    return len(distinct) >= _FEWEST_TIMES and len(pauses) > 0 and pauses.max() <= _LONGEST_NIGHT
