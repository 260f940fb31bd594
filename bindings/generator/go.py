"""Go's Config and FullStats, and the callbacks' declarations, which cgo would not check."""

from description import NOT_IN_HISTORY, OPTIONS, STATS
from field import Field, Kind
from header import Header, Signature, role
from spelling import Spelling
from text import WIDTH, camel, lines, wrap
from tree import Tree

GO = Spelling(
    ("type", "to_c", "from_c"),
    {
        Kind.CHOICE: ("{Name}", "C.int32_t", "{Name}(c.{name})"),
        Kind.SIZE: ("int", "narrow", "int(c.{name})"),
        Kind.LIMIT: ("int", "narrow", "int(min(int64(c.{name}), math.MaxInt))"),
        Kind.COUNT: ("int", "C.uint64_t", "int(c.{name})"),
        Kind.TOTAL: ("uint64", "C.uint64_t", "uint64(c.{name})"),
        Kind.SEED: ("uint64", "C.uint64_t", "uint64(c.{name})"),
        Kind.REAL: ("float64", "C.double", "float64(c.{name})"),
        Kind.FLAG: ("bool", "flag", "c.{name} != 0"),
    },
)


def member(field: Field, sentence: str) -> str:
    comment = wrap(sentence, "// ", width=WIDTH - 4)  # which leaves room for a tab
    return comment + GO.one(field, "\n{Name} {type}")


def refuse(condition: str, message: str) -> str:
    """A template."""
    return "if " + condition + ' {{\n\treturn invalid("' + message + '")\n}}'


def to_c(option: Field) -> str:
    template = "c.{name} = {to_c}(config.{Name})"
    if option.kind in (Kind.LIMIT, Kind.COUNT):
        template = lines([refuse("config.{Name} < 0", "{Name} must not be negative"), template])
    return GO.one(option, template)


def for_history(option: Field) -> str:
    if option.history_refusal:
        return GO.one(option, refuse("config.{Name} != defaults.{Name}", option.history_refusal))
    return GO.one(option, "config.{Name} = defaults.{Name}")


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
{GO.each(OPTIONS, "config.{Name} = {from_c}", tab)}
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
{lines(map(for_history, NOT_IN_HISTORY), tab)}
	return nil
}}

// FullStats say how an engine stands after its last step, and gain the figures of later releases.
type FullStats struct {{
{lines((member(figure, figure.sentence) for figure in STATS), tab)}

	_ struct{{}} // literals must name their fields, so that more can be added
}}

func statsOf(c *C.dc_stats) (stats FullStats) {{
{GO.each(STATS, "stats.{Name} = {from_c}", tab)}
	return stats
}}
"""


def callback(name: str, signature: Signature) -> str:
    parameters = (f"{p.base} {'*' * p.pointers}{p.name}" for p in signature.parameters)
    return f"extern {signature.result.base} dyncluster{camel(role(name))}({', '.join(parameters)});"


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/go/fields.go", "//", accessors())
    callbacks = lines(callback(*each) for each in header.callbacks.items())
    # One file calls them. Only in the other, which exports them, does cgo compare the types.
    for name in "thread.go", "callbacks.go":
        tree.fill(f"bindings/go/{name}", "callbacks", callbacks)
