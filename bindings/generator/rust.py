"""Rust's declarations, Options, Stats, the builder's setters, and the player's fields."""

from description import NUMERIC_OPTIONS, OPTIONS, STATS
from field import Field, Kind
from header import Header, Signature, Variable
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

# The type in Rust, a value on its way to C, and one on its way back.
KINDS = {
    Kind.CHOICE: ("{Name}", "{value} as i32", "{Name}::from_code({value})?"),
    Kind.SIZE: ("usize", "narrow({value})", "{value} as usize"),
    Kind.LIMIT: ("usize", "narrow({value})", "{value} as usize"),
    Kind.COUNT: ("usize", "{value} as u64", "{value} as usize"),
    Kind.TOTAL: ("u64", "{value}", "{value}"),
    Kind.SEED: ("u64", "{value}", "{value}"),
    Kind.REAL: ("f64", "{value}", "{value}"),
    Kind.FLAG: ("bool", "{value}.into()", "{value} != 0"),
}


def c_type(variable: Variable) -> str:
    pointer = "*const " if variable.const else "*mut "
    return pointer * variable.pointers + C_TYPES.get(variable.base, variable.base)


def function(head: str, signature: Signature, tail: str, indent: str = "") -> str:
    result = "" if c_type(signature.result) == "c_void" else f" -> {c_type(signature.result)}"
    parameters = (f"{each.name}: {c_type(each)}" for each in signature.parameters)
    return listing(f"{head}(", parameters, f"){result}{tail}", indent)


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

#[repr(C)]
pub struct dc_engine([u8; 0]);

#[repr(C)]
pub struct dc_history([u8; 0]);

{lines(struct(name, members) for name, members in header.structs.items())}
extern "C" {{
{lines(functions)}
}}
"""


def type_of(field: Field) -> str:
    return KINDS[field.kind][0].format(Name=camel(field.name))


def to_c(field: Field) -> str:
    return f"{field.name}: {KINDS[field.kind][1].format(value=f'self.{field.name}')},"


def from_c(field: Field) -> str:
    value = KINDS[field.kind][2].format(Name=camel(field.name), value=f"c.{field.name}")
    return f"{field.name}: {value},"


def member(field: Field, sentence: str) -> str:
    return f"{wrap(sentence, '    /// ')}\n    pub {field.name}: {type_of(field)},"


def setter(option: Field) -> str:
    return f"""
{wrap(option.help("`usize::MAX`"), "    /// ")}
    pub fn {option.name}(mut self, {option.name}: {type_of(option)}) -> Self {{
        self.options.{option.name} = {option.name};
        self
    }}"""


def for_history(option: Field) -> str:
    if option.history_refusal:
        return f"""if self.{option.name} != defaults.{option.name} {{
    return Err(invalid("{option.history_refusal}"));
}}"""
    return f"self.{option.name} = defaults.{option.name};"


def choices(fields: list[Field]) -> str:
    return ", ".join(sorted({type_of(field) for field in fields if field.kind is Kind.CHOICE}))


def accessors() -> str:
    return f"""//! The options and the stats, field by field.

use crate::builder::{{default_options, narrow}};
use crate::error::{{invalid, Result}};
use crate::{{sys, Builder, {choices(OPTIONS + STATS)}}};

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
{lines(map(from_c, OPTIONS), " " * 12)}
            matrix: &[],
            matrix_rows: 0,
            matrix_columns: 0,
        }})
    }}

    /// Leaves out the matrix and the distance callback.
    pub(crate) fn to_c(self) -> sys::dc_options {{
        sys::dc_options {{
{lines(map(to_c, OPTIONS), " " * 12)}
            ..default_options()
        }}
    }}

    /// Resets the options that play no part in a history, so that no message blames them.
    pub(crate) fn for_history(mut self, defaults: &Self) -> Result<Self> {{
{lines((for_history(option) for option in OPTIONS if not option.in_history), " " * 8)}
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
{lines(map(from_c, STATS), " " * 12)}
        }})
    }}
}}
"""


def bits(owner: str, field: Field) -> str:
    suffix = {"f64": ".to_bits()", "u64": ""}.get(type_of(field), " as u64")
    return f"{owner}.{field.name}{suffix}"


def player() -> str:
    settable = (option for option in NUMERIC_OPTIONS if option.default is not None)
    sets = (f'"{each.name}" => builder.{each.name}({argument(each)}),' for each in settable)
    gets = (f'"{each.name}" => {bits("options", each)},' for each in NUMERIC_OPTIONS)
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
{lines(gets, " " * 8)}
        _ => panic!("unknown option {{name}}"),
    }}
}}

pub fn figures(stats: &Stats) -> Vec<u64> {{
{listing("vec![", (bits("stats", figure) for figure in STATS), "]", "    ")}
}}
"""


def argument(option: Field) -> str:
    return 'word == "1"' if option.kind is Kind.FLAG else 'word.parse().expect("a number")'


def generate(tree: Tree, header: Header) -> None:
    tree.write("bindings/rust/src/sys.rs", "//", declarations(header))
    tree.write("bindings/rust/src/fields.rs", "//", accessors())
    tree.write("bindings/rust/tools/fields.rs", "//", player())
