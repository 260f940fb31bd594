"""The header's two structs, the library's defaults and range checks, and the C player's fields."""

from collections.abc import Iterator

from description import FIRST_OPTIONS, LATER_OPTIONS, NUMERIC_OPTIONS, OPTIONS, STATS
from field import Field, Kind
from header import HEADER
from text import WIDTH, lines, number, wrap
from tree import Tree

TYPES = {
    Kind.CHOICE: "int32_t",
    Kind.SIZE: "uint32_t",
    Kind.LIMIT: "uint32_t",
    Kind.COUNT: "uint64_t",
    Kind.TOTAL: "uint64_t",
    Kind.SEED: "uint64_t",
    Kind.REAL: "double",
    Kind.FLAG: "int32_t",
}


def member(field: Field, sentence: str) -> str:
    since = f" Since {field.since}." if field.since else ""
    comment = wrap(sentence + since, "  /* ", "   * ", WIDTH - len(" */"))
    return f"{comment} */\n  {TYPES[field.kind]} {field.name};"


def refuse(condition: str, status: str, message: str) -> str:
    """As clang-format lays it out."""
    result = f'return {status}("{message}");'
    line = f"  if ({condition}) {result}"
    return line if len(line) <= WIDTH else f"  if ({condition}) {{\n    {result}\n  }}"


def range_checks(option: Field) -> Iterator[str]:
    name, value = option.name, f"options.{option.name}"
    if option.kind is Kind.FLAG:
        yield refuse(f"{value} != 0 && {value} != 1", "invalid", f"{name} must be 0 or 1")
    if option.range is None:
        return
    least, most = number(option.range.least), number(option.range.most)
    if option.kind is Kind.REAL:
        start = f"at least {least}," if option.range.least else "finite, not negative"
        none = "; 0 is none" if option.range.zero_is_none else ""
        message = f"{name} must be {start} and at most {most}{none}"
        yield refuse(f"!within({value}, {least}, {most})", "invalid", message)
        return
    if option.range.least:
        yield refuse(f"{value} < {least}", "invalid", f"{name} must be at least {least}")
    if option.range.most < 2**64:
        yield refuse(f"{value} > {most}", "too_large", f"{name} must be at most {most}")


def each_of(macro: str, fields: list[Field]) -> str:
    """A macro that applies another to the name of each field."""
    return " \\\n".join([f"#define {macro}(DO)", *(f"  DO({field.name})" for field in fields)])


def player() -> str:
    return f"""// clang-format off
{each_of("EACH_NUMERIC_OPTION", NUMERIC_OPTIONS)}

{each_of("EACH_FIGURE", STATS)}
// clang-format on
"""


def generate(tree: Tree) -> None:
    for name, options in ("first options", FIRST_OPTIONS), ("later options", LATER_OPTIONS):
        members = (member(each, each.help("UINT32_MAX", str(each.default))) for each in options)
        tree.fill(HEADER, name, lines(members))
    proof, *figures = (member(each, each.sentence) for each in STATS)
    tree.fill(HEADER, "stats", lines([proof, "  uint32_t reserved;", *figures]))

    library = "src/engine/options.cpp"
    defaults = (f"  options.{each.name} = {each.default};" for each in OPTIONS if each.default)
    tree.fill(library, "defaults", lines(defaults))
    tree.fill(library, "ranges", lines(check for each in OPTIONS for check in range_checks(each)))

    tree.write("bindings/conformance/fields.h", "//", player())
