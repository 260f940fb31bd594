"""Rust's declarations, Options, Stats, the builder's setters, and the player's fields."""

from description import NOT_IN_HISTORY, NUMERIC_OPTIONS, OPTIONS, STATS
from field import Field, Kind
from header import Header, Signature, Variable
from spelling import Spelling
from text import camel, lines, listing, wrap
from tree import Tree

C_TYPES = {
    "void": "c_void",
    "char": "c_char",
    "int32_t": "i32",
    "uint32_t": "u32",
    "uint64_t": "u64",
    "size_t": "usize",
    "double": "f64",
}

RUST = Spelling(
    ("type", "to_c", "from_c", "as_bits"),
    {
        Kind.CHOICE: ("{Name}", "self.{name} as i32", "{Name}::from_code(c.{name})?", " as u64"),
        Kind.SIZE: ("usize", "narrow(self.{name})", "c.{name} as usize", " as u64"),
        Kind.LIMIT: ("usize", "narrow(self.{name})", "c.{name} as usize", " as u64"),
        Kind.COUNT: ("usize", "self.{name} as u64", "c.{name} as usize", " as u64"),
        Kind.TOTAL: ("u64", "self.{name}", "c.{name}", ""),
        Kind.SEED: ("u64", "self.{name}", "c.{name}", ""),
        Kind.REAL: ("f64", "self.{name}", "c.{name}", ".to_bits()"),
        Kind.FLAG: ("bool", "self.{name}.into()", "c.{name} != 0", " as u64"),
    },
)


def c_type(variable: Variable) -> str:
    pointers = ["*mut "] * variable.pointers
    if pointers and variable.const:
        pointers[-1] = "*const "
    return "".join(pointers) + C_TYPES.get(variable.base, variable.base)


def function(head: str, signature: Signature, tail: str, indent: str = "") -> str:
    result = "" if c_type(signature.result) == "c_void" else f" -> {c_type(signature.result)}"
    parameters = (f"{each.name}: {c_type(each)}" for each in signature.parameters)
    return listing(f"{head}(", parameters, f"){result}{tail}", indent)


def opaque(name: str) -> str:
    return f"#[repr(C)]\npub struct {name}([u8; 0]);\n"


def struct(name: str, members: list[Variable]) -> str:
    default = "" if any(member.pointers for member in members) else ", Default"
    return f"""#[repr(C)]
#[derive(Clone, Copy{default})]
pub struct {name} {{
{lines(f"    pub {member.name}: {c_type(member)}," for member in members)}
}}
"""


def declarations(header: Header) -> str:
    callbacks = (
        function(f'pub type {name} = Option<unsafe extern "C" fn', signature, ">;")
        for name, signature in header.callbacks.items()
    )
    functions = (
        function(f"pub fn {name}", signature, ";", "    ")
        for name, signature in header.functions.items()
    )
    return f"""//! `dyncluster.h`, declaration for declaration.
#![allow(non_camel_case_types)]

use std::ffi::{{c_char, c_void}};

pub type dc_status = i32;

{lines(f"pub const {name}: i32 = {value};" for name, value in header.constants.items())}

{lines(callbacks)}

{lines(map(opaque, header.handles))}
{lines(struct(name, members) for name, members in header.structs.items())}
extern "C" {{
{lines(functions)}
}}
"""


def member(field: Field, sentence: str) -> str:
    return wrap(sentence, "    /// ") + RUST.one(field, "\n    pub {name}: {type},")


def setter(option: Field) -> str:
    return f"""
{wrap(option.help("`usize::MAX`"), "    /// ")}
    pub fn {option.name}(mut self, {option.name}: {RUST.one(option, "{type}")}) -> Self {{
        self.options.{option.name} = {option.name};
        self
    }}"""


def for_history(option: Field) -> str:
    if option.history_refusal:
        return f"""if self.{option.name} != defaults.{option.name} {{
    return Err(invalid("{option.history_refusal}"));
}}"""
    return f"self.{option.name} = defaults.{option.name};"


def accessors() -> str:
    choices = sorted(camel(field.name) for field in OPTIONS + STATS if field.kind is Kind.CHOICE)
    return f"""//! The options and the stats, field by field.

use crate::builder::{{default_options, narrow}};
use crate::error::{{invalid, Result}};
use crate::{{sys, Builder, {", ".join(choices)}}};

/// The options of an engine.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Options<'a> {{
{lines(member(option, option.sentence) for option in OPTIONS)}
    /// Row after row. Empty unless the metric is [`Metric::Matrix`].
    pub matrix: &'a [f64],
    /// The matrix's height.
    pub matrix_rows: usize,
    /// The matrix's width.
    pub matrix_columns: usize,
}}

impl Options<'_> {{
    /// Leaves out the matrix.
    pub(crate) fn from_c(c: &sys::dc_options) -> Result<Self> {{
        Ok(Self {{
{RUST.each(OPTIONS, "{name}: {from_c},", " " * 12)}
            matrix: &[],
            matrix_rows: 0,
            matrix_columns: 0,
        }})
    }}

    /// Leaves out the matrix and the distance callback.
    pub(crate) fn to_c(self) -> sys::dc_options {{
        sys::dc_options {{
{RUST.each(OPTIONS, "{name}: {to_c},", " " * 12)}
            ..default_options()
        }}
    }}

    /// Resets the options that play no part in a history, so that no message blames them.
    pub(crate) fn for_history(mut self, defaults: &Self) -> Result<Self> {{
{lines(map(for_history, NOT_IN_HISTORY), " " * 8)}
        Ok(self)
    }}
}}

impl Builder<'_> {{{lines(setter(option) for option in OPTIONS if option.default is not None)}
}}

/// How an engine stands after its last step.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Stats {{
{lines(member(figure, figure.sentence) for figure in STATS)}
}}

impl Stats {{
    pub(crate) fn from_c(c: &sys::dc_stats) -> Result<Self> {{
        Ok(Self {{
{RUST.each(STATS, "{name}: {from_c},", " " * 12)}
        }})
    }}
}}
"""


def set_from_word(option: Field) -> str:
    value = 'word == "1"' if option.kind is Kind.FLAG else 'word.parse().expect("a number")'
    return f'"{option.name}" => builder.{option.name}({value}),'


def player() -> str:
    sets = (set_from_word(option) for option in NUMERIC_OPTIONS if option.default is not None)
    return f"""//! The options by name and the stats in order, for the player.

use dyncluster::{{Builder, Options, Stats}};

pub fn set<'a>(builder: Builder<'a>, name: &str, word: &str) -> Builder<'a> {{
    match name {{
{lines(sets, " " * 8)}
        _ => panic!("unknown option {{name}}"),
    }}
}}

pub fn get(options: &Options, name: &str) -> u64 {{
    match name {{
{RUST.each(NUMERIC_OPTIONS, '"{name}" => options.{name}{as_bits},', " " * 8)}
        _ => panic!("unknown option {{name}}"),
    }}
}}

pub fn figures(stats: &Stats) -> Vec<u64> {{
{listing("vec![", (RUST.one(figure, "stats.{name}{as_bits}") for figure in STATS), "]", "    ")}
}}
"""


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/rust/src/sys.rs", "//", declarations(header))
    tree.write("bindings/rust/src/fields.rs", "//", accessors())
    tree.write("bindings/rust/tools/fields.rs", "//", player())
