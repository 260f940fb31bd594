"""Which column plays which part."""

from dataclasses import dataclass, field

from .._options import MetricName
from . import columns, coordinates, events, evidence, globe, indexes, long_form, meanings, timing
from .arguments import Arguments
from .messages import AmbiguityError, UserError
from .reading.cells import looks_numeric
from .reading.edges import is_corner
from .reading.numbers import gaps
from .reading.systems import System
from .reading.table import Column, Table


@dataclass
class Roles:
    coordinates: list[Column] = field(default_factory=list)
    """In a matrix, the columns of costs."""
    parts: dict[str, Column] = field(default_factory=dict)
    """The other columns in use: "id", "weight", "event", "time", and the other fields of a time
    that has several columns; for sites "id", "cost" and "pin"; for routes "destination"."""
    ignored: dict[Column, str] = field(default_factory=dict)
    """With the reason for each."""
    metric: MetricName | None = None
    """None for a matrix."""
    system: System | None = None
    """Of the coordinates, if the file names it."""
    evident: bool = False
    """Whether the file itself showed which the coordinates are."""

    @property
    def id(self) -> Column | None:
        return self.parts.get("id")

    def amounts(self) -> list[Column]:
        return [self.parts[part] for part in ("weight", "cost") if part in self.parts]

    def free(self, table: Table) -> list[Column]:
        used = {one.source or one for one in (*self.coordinates, *self.parts.values())}
        return [column for column in table.columns if column not in used]

    def name(self, table: Table, part: str, word: str | None, flag: str, notes: list[str]) -> None:
        """Gives a part to the column that a flag names, if it names one."""
        if column := columns.select_one(table, word, flag, notes):
            self.parts[part] = column

    def finish(self, table: Table) -> None:
        seen: set[Column] = set()
        for column in [*self.coordinates, *self.parts.values()]:
            if column in seen:
                raise UserError(f"{column.title} is chosen twice. Each column can play one part.")
            seen.add(column)
        self.ignored = {
            column: self.ignored.get(column, "not chosen")
            for column in self.free(table)
            if column.name or not column.empty
        }


def assign(table: Table, arguments: Arguments, notes: list[str]) -> Roles:
    roles = Roles()
    for part, word in arguments.part_columns().items():
        if part == "time" and word:
            _name_times(table, roles, word, notes)
        else:
            roles.name(table, part, word, f"--{part}-column", notes)
    if table.id and table.id not in roles.parts.values():
        roles.parts.setdefault("id", table.id)
    if arguments.columns:
        roles.coordinates = columns.select(table, arguments.columns, "--columns", notes)
    if arguments.matrix and _find_routes(table, roles, arguments, notes):
        roles.finish(table)
        return roles
    _find_events(table, roles, arguments, notes)
    if arguments.matrix:
        _find_costs(table, roles, notes)
    else:
        find_coordinates(table, roles, arguments.metric, "--columns", notes)
        in_degrees = any(pair.degrees for pair in evidence.pairs(roles.coordinates))
        if in_degrees and roles.metric != "haversine":
            notes.append("For distances on the globe in km, pass --metric haversine.")
    roles.finish(table)
    _note_moves(table, roles, notes)
    return roles


def _name_times(table: Table, roles: Roles, word: str, notes: list[str]) -> None:
    roles.parts |= timing.parts_of(columns.select(table, [word], "--time-column", notes))


def find_coordinates(
    table: Table, roles: Roles, metric: MetricName | None, flag: str, notes: list[str]
) -> None:
    found = coordinates.find(table, roles.coordinates, roles.free(table), metric, flag, notes)
    roles.coordinates, roles.metric, roles.system, roles.evident, roles.ignored = found


def _find_routes(table: Table, roles: Roles, arguments: Arguments, notes: list[str]) -> bool:
    """Whether the table has the long form. Its origins are then the ids."""
    told = {
        part: column
        for part, word in arguments.route_columns().items()
        if (column := columns.select_one(table, word, f"--{part}-column", notes))
    }
    taken = {*told.values(), *(one for part, one in roles.parts.items() if part != "id")}
    free = [column for column in table.columns if column not in taken]
    ends = long_form.find(table, told, free, wide=bool(roles.coordinates))
    if ends is None:
        return False
    if roles.coordinates or roles.id not in (None, ends.origin) or "event" in roles.parts:
        raise UserError(
            "the table has a route on each row, so no --columns, --id-column or --event-column. "
            "--origin-column, --destination-column and --cost-column name its parts."
        )
    roles.coordinates = [ends.cost]
    roles.parts |= {"id": ends.origin, "destination": ends.destination}
    return True


def _find_events(table: Table, roles: Roles, arguments: Arguments, notes: list[str]) -> None:
    if told := roles.parts.get("event"):
        ids = roles.id or events.id_column(table)
        if ids is None:
            raise events.missing_ids(table, told)
        roles.parts["id"] = ids
    elif arguments.no_events:
        return
    elif arguments.window and not arguments.time_column:
        notes += [
            f"With --window every row is a point, whatever {column.title} says. "
            "--event-column makes its events count."
            for column in events.candidates(roles.free(table))
        ]
    elif found := events.find(table, roles.free(table), roles.id, notes):
        roles.parts["id"], roles.parts["event"] = found


def _find_costs(table: Table, roles: Roles, notes: list[str]) -> None:
    """Every column is a site, even an empty one, but for the points' names and other text."""
    free = [column for column in roles.free(table) if column.name or not column.empty]
    labels = [column for column in free if _is_text(column)]
    if len(free) > 1 and free[0].number == 1 and _names_points(table, roles, free[0], free[1:]):
        labels.insert(0, free[0])
    roles.ignored = dict.fromkeys(labels, meanings.TEXT)
    for pair in evidence.pairs(free):
        if globe.are_degrees(both := [free[pair.north], free[pair.east]]):
            roles.ignored |= dict.fromkeys(both, "a position")
    if labels:
        roles.parts.setdefault("id", labels[0])
    if not roles.coordinates:
        roles.coordinates = [one for one in free if one not in roles.ignored]
        if roles.id is None and indexes.could_name_rows(roles.coordinates):
            notes.append(
                f"{roles.coordinates[0].title} counts as a site. If it holds the points' numbers, "
                "pass --id-column 1."
            )
    if not roles.coordinates:
        raise UserError("no column of costs is left. Choose some with --columns.")


def _is_text(column: Column) -> bool:
    return not any(map(looks_numeric, column.cells)) and not gaps([column]).all()


def _names_points(table: Table, roles: Roles, edge: Column, others: list[Column]) -> bool:
    if table.header_line is not None and is_corner(edge.name):
        return True
    if edge.cells == [column.name for column in others]:
        return True
    if not gaps([edge]).all() and meanings.why_no_coordinate(table, edge, [], False):
        return True
    numbered = indexes.names_rows(edge, others)
    if numbered is None and not roles.coordinates and not roles.id:
        sites = columns.spelled(table, [one for one in (edge, *others) if not _is_text(one)])
        raise AmbiguityError(
            f"{edge.title} could be the points' numbers, or the costs to a site.",
            {"For their numbers": ["--id-column", "1"], "For costs": ["--columns", sites]},
        )
    return bool(numbered)


def _note_moves(table: Table, roles: Roles, notes: list[str]) -> None:
    """A log of positions, played without its flags, has each report as a point of its own."""
    if "event" in roles.parts:
        return
    times = [column for column, why in roles.ignored.items() if why == meanings.TIMES]
    if "time" in roles.parts:
        ids = None if roles.id else events.id_column(table)
        if ids and events.repeats(ids):
            notes.append(f"Ids repeat in {ids.title}. With --id-column, they would be moves.")
    elif (ids := roles.id or events.id_column(table)) and events.repeats(ids):
        flags = "--time-column" + ("" if roles.id else " and --id-column")
        notes.append(
            f"Ids repeat in {ids.title}, and each row is a point of its own. "
            f"With {flags}, a repeated id moves its point."
        )
    elif times:
        notes.append(
            f"Rows play in the file's order. --time-column orders them by {times[0].title}."
        )
