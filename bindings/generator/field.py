"""What there is to say about an option or a figure of the stats."""

from dataclasses import dataclass
from enum import Enum, auto

from text import number


class Kind(Enum):
    """Decides a field's type in each language, and how a value gets to C and back."""

    CHOICE = auto()  # one of a group of constants, which each binding names by hand
    SIZE = auto()  # 32 bits, where 0 stands for not given
    LIMIT = auto()  # 32 bits, where the largest value stands for no limit
    COUNT = auto()  # 64 bits, of things in memory
    TOTAL = auto()  # 64 bits, in the stats
    SEED = auto()  # 64 bits, all of which matter
    REAL = auto()
    FLAG = auto()


@dataclass(frozen=True)
class Range:
    """The values that the library accepts whatever the other options are, ends included."""

    least: float = 0
    most: float = 1e150
    zero_is_none: bool = False


@dataclass(frozen=True)
class Field:
    name: str
    kind: Kind
    sentence: str
    default: float | str | None = 0  # the header's constant for a choice; None if there is none
    range: Range | None = None
    in_history: bool = False  # whether it plays a part in a history
    history_refusal: str = ""  # the error if it is turned on in a history, which else ignores it
    since: str = ""  # the release that added it, unless that was the first

    @property
    def default_name(self) -> str:
        """A choice's default without its prefixes: "seen" for DC_SITES_SEEN."""
        return str(self.default).lower().removeprefix("dc_").removeprefix(self.name + "_")

    def help(self, no_limit: str, default_choice: str = "") -> str:
        """An option's documentation, in a language that writes those two values in this way."""
        parts = [self.sentence]
        if self.range:
            none = ", where 0 is none" if self.range.zero_is_none else ""
            parts.append(f"From {number(self.range.least)} to {number(self.range.most)}{none}.")
        if self.kind is Kind.LIMIT:
            parts.append(f"{no_limit} lifts the limit.")
        if self.kind is Kind.FLAG:
            parts.append("On by default." if self.default else "Off by default.")
        elif isinstance(self.default, str):
            parts.append(f"The default is {default_choice or self.default_name}.")
        elif self.default is not None and self.kind is not Kind.SIZE:
            parts.append(f"The default is {self.default}.")
        return " ".join(parts)
