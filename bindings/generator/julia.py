"""Julia's declarations, its keywords, and the named tuples of the options and the stats."""

from description import LATER_OPTIONS, NOT_IN_HISTORY, NUMERIC_OPTIONS, OPTIONS, STATS
from field import Field, Kind
from header import Header, Signature, Variable, role
from spelling import Spelling
from text import lines, listing, wrap
from tree import Tree

C_TYPES = {
    "void": "Cvoid",
    "char": "Cchar",
    "int32_t": "Int32",
    "uint32_t": "UInt32",
    "uint64_t": "UInt64",
    "size_t": "Csize_t",
    "double": "Float64",
    "dc_status": "Int32",
    "dc_distance_fn": "Ptr{Cvoid}",
    "dc_progress_fn": "Ptr{Cvoid}",
}

JULIA = Spelling(
    ("to_c", "from_c"),
    {
        Kind.CHOICE: ('code_of({NAMES}, "{name}", {name})', "name_of({NAMES}, c.{name})"),
        Kind.SIZE: ("narrow({name})", "Int(c.{name})"),
        Kind.LIMIT: ('not_negative(UInt32, "{name}", {name})', "Int64(c.{name})"),
        Kind.COUNT: ('not_negative(UInt64, "{name}", {name})', "Int(c.{name})"),
        Kind.TOTAL: ("{name}", "Int64(c.{name})"),
        Kind.SEED: ("{name}", "c.{name}"),
        Kind.REAL: ("{name}", "c.{name}"),
        Kind.FLAG: ("Bool({name})", "c.{name} != 0"),
    },
)


def c_type(variable: Variable) -> str:
    base = C_TYPES.get(variable.base, variable.base)
    return "Ptr{" * variable.pointers + base + "}" * variable.pointers


def typed(variable: Variable) -> str:
    return f"{variable.name}::{c_type(variable)}"


def callback(name: str, signature: Signature) -> str:
    types = ", ".join(map(c_type, signature.parameters))
    return f"""function call_{role(name)} end
{role(name)}_pointer() =
    @cfunction(call_{role(name)}, {c_type(signature.result)}, ({types}))
"""


def declarations(header: Header) -> str:
    structs = (
        lines([f"struct {name}", lines(map(typed, members), "    "), "end\n"])
        for name, members in header.structs.items()
    )
    functions = (
        listing(f"@bind {name}(", map(typed, each.parameters), f")::{c_type(each.result)}")
        for name, each in header.functions.items()
    )
    return f"""# dyncluster.h, declaration for declaration.

{lines(f"const {name} = Int32({value})" for name, value in header.constants.items())}

{lines(f"abstract type {name} end" for name in header.handles)}

{lines(structs)}
{lines(callback(*each) for each in header.callbacks.items())}
{lines(functions)}
"""


def keyword(option: Field) -> str:
    if option.default is None:
        return option.name
    if option.kind is Kind.CHOICE:
        return f"{option.name} = :{option.default_name}"
    return f"{option.name} = defaults.{option.name}"


def bullet(field: Field, sentence: str) -> str:
    return wrap(f"`{field.name}`: {sentence}", "- ", "  ")


def accessors(header: Header) -> str:
    # A metric may be a matrix or a function, so it is taken apart by hand.
    keywords = [option for option in OPTIONS if option.name != "metric"]
    values = {option.name: JULIA.one(option, "{to_c}") for option in keywords}
    members = (values.get(m.name, f"parts.{m.name}") for m in header.structs["dc_options"])
    refusals = (f'{o.name} = "{o.history_refusal}"' for o in NOT_IN_HISTORY if o.history_refusal)
    quotes = '"""'
    return f"""# The options and the stats, field by field.

# `parts` has the size, the metric, the matrix and the callback.
{listing("function c_options(parts, defaults::dc_options;", map(keyword, keywords), ")")}
{listing("return dc_options(", members, ")", "    ")}
end

named_options(c::dc_options) = (
{JULIA.each(OPTIONS, "    {name} = {from_c},")}
)

named_stats(c::dc_stats) = (
{JULIA.each(STATS, "    {name} = {from_c},")}
)

{listing("const LATER_OPTIONS = (", (f":{option.name}" for option in LATER_OPTIONS), ")")}

{listing("const NOT_IN_HISTORY = (", (f":{option.name}" for option in NOT_IN_HISTORY), ")")}
{listing("const HISTORY_REFUSALS = (; ", refusals, ")")}

const OPTIONS_HELP = {quotes}
{lines(bullet(option, option.help("`typemax(Int)`")) for option in NUMERIC_OPTIONS)}
{quotes}

const STATS_HELP = {quotes}
{lines(bullet(figure, figure.sentence) for figure in STATS)}
{quotes}
"""


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/julia/src/abi.jl", "#", declarations(header))
    tree.write("bindings/julia/src/fields.jl", "#", accessors(header))
