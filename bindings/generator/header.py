"""Reads the declarations of dyncluster.h."""

import re
from dataclasses import dataclass

HEADER = "include/dyncluster.h"

NOT_FOR_BINDINGS = {"DC_API", "DC_VERSION_MAJOR", "DC_VERSION_MINOR", "DC_VERSION_PATCH"}
SUPERSEDED = {"dc_options_problem"}  # dc_check_options says the same, and where in a matrix
TYPES_WITHOUT_LAYOUT = {"dc_status", "dc_engine", "dc_history", "dc_plan", "dc_view"}


@dataclass(frozen=True)
class Variable:
    """A field, a parameter, or a function's name with its result."""

    name: str
    base: str
    pointers: int
    const: bool


@dataclass(frozen=True)
class Signature:
    result: Variable
    parameters: list[Variable]


@dataclass(frozen=True)
class Header:
    version: str
    constants: dict[str, int]
    handles: list[str]
    structs: dict[str, list[Variable]]
    callbacks: dict[str, Signature]
    functions: dict[str, Signature]

    def names(self) -> set[str]:
        return {*self.constants, *self.structs, *self.callbacks, *self.functions}


def library_names(source: str) -> set[str]:
    """The names in a text that a binding could take from the header."""
    found = set(re.findall(r"\b(?:dc|DC)_\w+", source))
    return found - NOT_FOR_BINDINGS - SUPERSEDED - TYPES_WITHOUT_LAYOUT


def role(callback: str) -> str:
    """What a type of callback is for: "distance" for dc_distance_fn."""
    return callback.removeprefix("dc_").removesuffix("_fn")


def without_c_comments(source: str) -> str:
    return re.sub(r"/\*.*?\*/|//[^\n]*", "", source, flags=re.DOTALL)


def _variables(declaration: str) -> list[Variable]:
    """Reads "const double *a" or "uint64_t a, b"."""
    match = re.fullmatch(r"\s*(const )?(\w+) (\**\w+(?:, \**\w+)*)\s*", declaration)
    if match is None:
        raise ValueError(f"cannot read the declaration {declaration.strip()!r}")
    const, base, names = match.groups()
    return [Variable(n.lstrip("*"), base, n.count("*"), bool(const)) for n in names.split(", ")]


def _signatures(pattern: str, code: str) -> dict[str, Signature]:
    signatures = {}
    for result, name, parameters in re.findall(pattern, code):
        listed = [] if parameters == "void" else parameters.split(",")
        if name not in SUPERSEDED:
            signatures[name] = Signature(
                _variables(result + name)[0], [_variables(each)[0] for each in listed]
            )
    return signatures


def parse(source: str) -> Header:
    """Raises ValueError if the header declares anything in a way that this cannot read."""
    code = " ".join(without_c_comments(source).split())
    header = Header(
        version=".".join(re.findall(r"#define DC_VERSION_\w+ (\d+)", code)),
        constants={n: int(value) for n, value in re.findall(r"(DC_\w+) = (-?\d+) ?[,}]", code)},
        handles=re.findall(r"typedef struct (\w+) \1;", code),
        structs={
            name: [field for line in body.split(";")[:-1] for field in _variables(line)]
            for name, body in re.findall(r"typedef struct (\w+) \{(.*?)\}", code)
        },
        callbacks=_signatures(r"typedef (\w+ )\(\*(\w+)\)\((.*?)\);", code),
        functions=_signatures(r"DC_API ((?:const )?\w+ \**)(dc_\w+)\((.*?)\);", code),
    )
    if unread := library_names(code) - header.names():
        raise ValueError(f"cannot read the declarations of {sorted(unread)}")
    return header
