"""The choice among several tables in one file."""

from ..messages import AmbiguityError, UserError, listed, quoted
from .table import Format


def named(names: list[str], wanted: str | None) -> str | None:
    """A name may be given in any case, and without its folders or its suffix."""
    for short in (str, lambda name: name.rpartition("/")[2], _stem):
        found = [name for name in names if short(name).casefold() == (wanted or "").casefold()]
        if wanted and len(found) == 1:
            return found[0]
    return None


def _stem(name: str) -> str:
    return name.rpartition("/")[2].partition(".")[0]


def choose(names: list[str], form: Format, plural: str) -> str:
    if name := named(names, form.layer):
        return name
    if form.layer is not None:
        raise UserError(
            f"{form.layer_flag}: none is named {quoted(form.layer)}. "
            f"The {plural} are {listed(list(map(quoted, names)))}."
        )
    if len(names) > 1:
        choices = {f"For {name}": [form.layer_flag, name] for name in names}
        raise AmbiguityError(f"the file has several {plural}.", choices)
    return names[0]
