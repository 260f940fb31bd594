"""Python's keywords, docstrings and data classes, and the extension's handling of the fields."""

from description import LATER_OPTIONS, NUMERIC_OPTIONS, OPTIONS, STATS
from field import Field, Kind
from header import Header
from spelling import Spelling
from text import lines, listing, wrap
from tree import Tree

PACKAGE = "bindings/python/src/dyncluster"

# A unit is the letter for the field in a format of the C API.
PYTHON = Spelling(
    ("type", "to_c", "unit"),
    {
        Kind.CHOICE: ("{Name}", "_options.{NAMES}.code({name})", "i"),
        Kind.SIZE: ("int", '_options.unsigned({name}, "{name}", 32)', "I"),
        Kind.LIMIT: ("int", '_options.limit({name}, "{name}", 32)', "I"),
        Kind.COUNT: ("int", '_options.unsigned({name}, "{name}", 64)', "K"),
        Kind.TOTAL: ("int", '_options.unsigned({name}, "{name}", 64)', "K"),
        Kind.SEED: ("int", '_options.unsigned({name}, "{name}", 64)', "K"),
        Kind.REAL: ("float", "{name}", "d"),
        Kind.FLAG: ("bool", '_options.flag({name}, "{name}")', "i"),
    },
)
# The keywords that may be None, which leaves the field to the library.
OPTIONAL_TYPES = {Kind.SIZE: "int | None", Kind.LIMIT: "float | None"}
# With their defaults. Stats that were built or pickled without these must still equal an engine's.
NOT_COMPARED = {"repairs": "0", "last_move": '"none"'}


def default(field: Field) -> str:
    if isinstance(field.default, str):
        return f'"{field.default_name}"'
    if field.kind is Kind.FLAG:
        return str(bool(field.default))
    return str(float(field.default or 0) if field.kind is Kind.REAL else field.default)


def keyword(option: Field) -> str:
    if option.kind in OPTIONAL_TYPES:
        return f"{option.name}: {OPTIONAL_TYPES[option.kind]} = None"
    return PYTHON.one(option, "{name}: {type} = ") + default(option)


def to_c(option: Field) -> str:
    guard = "if {name} is not None:\n    " if option.kind in OPTIONAL_TYPES else ""
    return PYTHON.one(option, guard + 'fields["{name}"] = {to_c}')


def constructor(options: list[Field]) -> str:
    """The start of `__init__`, up to where `fields` holds the arguments in the form for C."""
    parameters = ["self", "objective: Objective", "*", *map(keyword, options[1:])]
    arguments = (
        wrap(f"{option.name}: {option.help('`math.inf`')}", " " * 12, " " * 16)
        for option in options
        if option in NUMERIC_OPTIONS
    )
    return f'''{listing("def __init__(", parameters, ") -> None:", "    ")}
        """Takes the choices that the class describes, and these.

        Args:
{lines(arguments)}
        """
        fields = _options.metric_fields(metric)
{lines((to_c(option) for option in options if option.name != "metric"), " " * 8)}'''


def attribute(field: Field) -> str:
    value = "" if field.default is None else f" = {default(field)}"
    if field.name in NOT_COMPARED:
        value = f" = field(default={NOT_COMPARED[field.name]}, compare=False)"
    docstring = wrap(f'"""{field.sentence}"""', "    ")
    return PYTHON.one(field, "    {name}: {type}") + f"{value}\n{docstring}"


def unit(field: Field) -> str:
    """For Py_BuildValue, which has no unit for a boolean."""
    return "O" if field.kind is Kind.FLAG else PYTHON.one(field, "{unit}")


def value(owner: str, field: Field) -> str:
    member = f"{owner}->{field.name}"
    return f"{member} ? Py_True : Py_False" if field.kind is Kind.FLAG else member


def extension(header: Header) -> str:
    units = "".join(PYTHON.one(option, "{unit}") for option in OPTIONS)
    entries = (f'"{option.name}", {value("options", option)},' for option in OPTIONS)
    constants = (f"PyModule_AddIntMacro(module, {name}) == 0" for name in header.constants)
    return f"""#include "fields.h"

// clang-format off
bool parse_options(PyObject *arguments, PyObject *keywords, dc_options *options,
                   Py_ssize_t *matrix_size, PyObject **distance) {{
  static char *names[] = {{
{PYTHON.each(OPTIONS, '"{name}",', " " * 6)}
      "matrix", "matrix_rows", "matrix_columns", "distance", NULL}};
  return PyArg_ParseTupleAndKeywords(
      arguments, keywords, "|${units}y#nnO", names,
{PYTHON.each(OPTIONS, "&options->{name},", " " * 6)}
      &options->matrix, matrix_size, &options->matrix_rows, &options->matrix_columns, distance);
}}

PyObject *options_by_name(const dc_options *options) {{
  const size_t matrix_size = options->matrix_rows * options->matrix_columns * sizeof(double);
  return Py_BuildValue(
      "{{{"".join("s" + unit(option) for option in OPTIONS)}sy#sn}}",
{lines(entries, " " * 6)}
      "matrix", options->matrix, (Py_ssize_t)matrix_size, "matrix_rows", options->matrix_rows);
}}

PyObject *stats_in_order(const dc_stats *stats) {{
  return Py_BuildValue(
      "{"".join(map(unit, STATS))}",
{wrap(", ".join(value("stats", figure) for figure in STATS) + ");", " " * 6)}
}}

bool add_constants(PyObject *module) {{
  return
{lines((f"{added} &&" for added in constants), " " * 6)}
      PyModule_AddStringConstant(module, "VERSION", dc_version()) == 0;
}}
// clang-format on
"""


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/python/native/fields.c", "//", extension(header))
    tree.fill(f"{PACKAGE}/_engine.py", "keywords", constructor(OPTIONS))
    in_history = [option for option in OPTIONS if option.in_history]
    tree.fill(f"{PACKAGE}/_history.py", "keywords", constructor(in_history))
    tree.fill(f"{PACKAGE}/_options.py", "later options", lines(map(attribute, LATER_OPTIONS)))
    tree.fill(f"{PACKAGE}/_results.py", "stats", lines(map(attribute, STATS)))
