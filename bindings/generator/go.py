"""Go's Config and FullStats, and the callbacks' declarations, which cgo would not check."""

from description import OPTIONS, STATS
from field import Field, Kind
from header import Header, Signature, role
from text import WIDTH, camel, lines, wrap
from tree import Tree

# The type in Go, a value on its way to C, and one on its way back.
KINDS = {
    Kind.CHOICE: ("{Name}", "C.int32_t({value})", "{Name}({value})"),
    Kind.SIZE: ("int", "narrow({value})", "int({value})"),
    Kind.LIMIT: ("int", "narrow({value})", "int(min(int64({value}), math.MaxInt))"),
    Kind.COUNT: ("int", "C.uint64_t({value})", "int({value})"),
    Kind.TOTAL: ("uint64", "C.uint64_t({value})", "uint64({value})"),
    Kind.SEED: ("uint64", "C.uint64_t({value})", "uint64({value})"),
    Kind.REAL: ("float64", "C.double({value})", "float64({value})"),
    Kind.FLAG: ("bool", "flag({value})", "{value} != 0"),
}


def member(field: Field, sentence: str) -> str:
    name = camel(field.name)
    comment = wrap(sentence, "// ", width=WIDTH - 4)  # which leaves room for a tab
    return f"{comment}\n{name} {KINDS[field.kind][0].format(Name=name)}"


def refuse(condition: str, message: str) -> str:
    return f'if {condition} {{\n\treturn invalid("{message}")\n}}'


def to_c(option: Field) -> str:
    name = camel(option.name)
    assignment = f"c.{option.name} = {KINDS[option.kind][1].format(value=f'config.{name}')}"
    if option.kind in (Kind.LIMIT, Kind.COUNT):
        return lines([refuse(f"config.{name} < 0", f"{name} must not be negative"), assignment])
    return assignment


def from_c(owner: str, field: Field) -> str:
    name = camel(field.name)
    return f"{owner}.{name} = {KINDS[field.kind][2].format(Name=name, value=f'c.{field.name}')}"


def for_history(option: Field) -> str:
    name = camel(option.name)
    if option.history_refusal:
        return refuse(f"config.{name} != defaults.{name}", option.history_refusal)
    return f"config.{name} = defaults.{name}"


def accessors() -> str:
    tab = "\t"
    return f"""
package dyncluster

// #include <dyncluster.h>
import "C"

import "math"

// A Config has every option, and gains the options of later releases. Start from [DefaultConfig]:
// each field is taken as it is, zero included.
type Config struct {{
{lines((member(option, option.help("math.MaxInt")) for option in OPTIONS), tab)}
	// A table of distances, which is copied. Dimension must be 1: a point's position is its row
	// number and a site's is its column number, from 0.
	Matrix [][]float64
	// A metric of your own.
	Distance DistanceFunc

	hasDefaults bool // false in a literal, whose fields left out would be zero
}}

// configOf leaves out the matrix and the callback.
func configOf(c *C.dc_options) Config {{
	config := Config{{hasDefaults: true}}
{lines((from_c("config", option) for option in OPTIONS), tab)}
	return config
}}

// writeTo leaves out the matrix and the callback.
func (config *Config) writeTo(c *C.dc_options) error {{
{lines(map(to_c, OPTIONS), tab)}
	return nil
}}

// forHistory resets the options that play no part in a history, so that no message blames them.
func (config *Config) forHistory() error {{
	defaults := DefaultConfig()
{lines((for_history(option) for option in OPTIONS if not option.in_history), tab)}
	return nil
}}

// FullStats say how an engine stands after its last step, and gain the figures of later releases.
type FullStats struct {{
{lines((member(figure, figure.sentence) for figure in STATS), tab)}

	_ struct{{}} // literals must name their fields, so that more can be added
}}

func statsOf(c *C.dc_stats) (stats FullStats) {{
{lines((from_c("stats", figure) for figure in STATS), tab)}
	return stats
}}
"""


def callback(name: str, signature: Signature) -> str:
    parameters = (f"{p.base} {'*' * p.pointers}{p.name}" for p in signature.parameters)
    return f"extern {signature.result.base} dyncluster{camel(role(name))}({', '.join(parameters)});"


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/go/fields.go", "//", accessors())
    callbacks = (callback(*each) for each in header.callbacks.items())
    tree.fill("bindings/go/callbacks.go", "callbacks", lines(callbacks))
