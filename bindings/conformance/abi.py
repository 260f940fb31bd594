"""Lists what each binding lacks of dyncluster.h, or declares differently.

Rust and Julia declare the ABI again, so each declaration is spelled in their syntax and looked for
in their source. Go and Python compile against the header, which settles values, signatures and
layouts; they must then use every function, constant and field.
"""

import re
import sys
from collections.abc import Callable, Iterable, Iterator
from pathlib import Path

from header import Header, Signature, Variable, library_names, parse, without_c_comments

BINDINGS = Path(__file__).resolve().parent.parent
HEADER = BINDINGS.parent / "include" / "dyncluster.h"

# For each C type, its name in Rust and in Julia.
TYPES = {
    "void": ("c_void", "Cvoid"),
    "char": ("c_char", "Cchar"),
    "int32_t": ("i32", "Int32"),
    "uint32_t": ("u32", "UInt32"),
    "uint64_t": ("u64", "UInt64"),
    "size_t": ("usize", "Csize_t"),
    "double": ("f64", "Float64"),
    "dc_status": ("dc_status", "Int32"),
    "dc_distance_fn": ("dc_distance_fn", "Ptr{Cvoid}"),
    "dc_progress_fn": ("dc_progress_fn", "Ptr{Cvoid}"),
}
PLUMBING_FIELDS = {"size", "reserved", "user"}


def rust_type(variable: Variable) -> str:
    base = TYPES[variable.base][0] if variable.base in TYPES else variable.base
    return ("*const " if variable.const else "*mut ") * variable.pointers + base


def julia_type(variable: Variable) -> str:
    base = TYPES[variable.base][1] if variable.base in TYPES else variable.base
    return "Ptr{" * variable.pointers + base + "}" * variable.pointers


def rust_signature(signature: Signature) -> str:
    parameters = ", ".join(f"{each.name}: {rust_type(each)}" for each in signature.parameters)
    result = rust_type(signature.result)
    return f"({parameters})" if result == "c_void" else f"({parameters}) -> {result}"


def callback_role(name: str) -> str:
    return name.removeprefix("dc_").removesuffix("_fn")


def rust_declarations(header: Header) -> Iterator[str]:
    yield "pub type dc_status = i32;"
    for name, value in header.constants.items():
        yield f"pub const {name}: i32 = {value};"
    for name, fields in header.structs.items():
        body = ", ".join(f"pub {field.name}: {rust_type(field)}" for field in fields)
        yield f"#[repr(C)] pub struct {name} {{ {body} }}"
    for name, signature in header.callbacks.items():
        yield f'pub type {name} = Option<unsafe extern "C" fn{rust_signature(signature)}>;'
    for name, signature in header.functions.items():
        yield f"pub fn {name}{rust_signature(signature)};"


def julia_declarations(header: Header) -> Iterator[str]:
    for name, value in header.constants.items():
        yield f"const {name} = Int32({value})"
    for name, fields in header.structs.items():
        yield f"struct {name} {' '.join(f'{f.name}::{julia_type(f)}' for f in fields)} end"
    for name, signature in header.callbacks.items():
        types = ", ".join(map(julia_type, signature.parameters))
        yield f"@cfunction(call_{callback_role(name)}, {julia_type(signature.result)}, ({types}))"
    for name, signature in header.functions.items():
        parameters = ", ".join(f"{p.name}::{julia_type(p)}" for p in signature.parameters)
        yield f"@bind {name}({parameters})::{julia_type(signature.result)}"


def go_declarations(header: Header) -> Iterator[str]:
    """The callbacks, since cgo converts a function pointer without checking it."""
    for name, signature in header.callbacks.items():
        parameters = ", ".join(f"{p.base} {'*' * p.pointers}{p.name}" for p in signature.parameters)
        exported = "dyncluster" + callback_role(name).title()
        yield f"extern {signature.result.base} {exported}({parameters});"


def tokens(code: str) -> str:
    """The code with its layout and trailing commas taken out."""
    return " {} ".format(re.sub(r", (?=[)}>])", "", " ".join(re.findall(r"\w+|\S", code))))


def undeclared(declarations: Iterable[str], code: str) -> Iterator[str]:
    present = tokens(code)
    return (f"lacks `{each}`" for each in declarations if tokens(each) not in present)


def unused(header: Header, code: str) -> Iterator[str]:
    """Functions, constants and fields that the code never mentions."""
    for name in sorted({*header.functions, *header.constants} - library_names(code)):
        yield f"never uses {name}"
    for struct, fields in header.structs.items():
        for name in sorted({field.name for field in fields} - PLUMBING_FIELDS):
            if not re.search(rf"(\.|->){name}\b", code):
                yield f"never uses {struct}.{name}"


def unknown(header: Header, code: str) -> Iterator[str]:
    names = sorted(library_names(code) - header.names())
    return (f"has {name}, which the header has not" for name in names)


def rust_problems(header: Header, source: str) -> Iterator[str]:
    # The raw layer is private, so rustc itself reports what goes unused.
    code = re.sub(r"#\[derive.*?\]", "", without_c_comments(source))
    yield from undeclared(rust_declarations(header), code)
    yield from unknown(header, code)


def julia_problems(header: Header, source: str) -> Iterator[str]:
    code = re.sub(r'""".*?"""|#[^\n]*', "", source, flags=re.DOTALL)
    yield from undeclared(julia_declarations(header), code)
    yield from unknown(header, code)
    yield from unused(header, re.sub(r"(@bind|const) (dc|DC)_\w+", "", code))


def go_problems(header: Header, source: str) -> Iterator[str]:
    yield from undeclared(go_declarations(header), source)
    yield from unused(header, without_c_comments(source))


def python_problems(header: Header, source: str) -> Iterator[str]:
    return unused(header, without_c_comments(source))


# For each binding: the files that touch the ABI, and how to judge them.
LANGUAGES: dict[str, tuple[str, Callable[[Header, str], Iterator[str]]]] = {
    "rust": ("src/sys.rs", rust_problems),
    "go": ("*.go", go_problems),
    "julia": ("src/*.jl", julia_problems),
    "python": ("native/*.c", python_problems),
}


def source_of(language: str) -> str:
    paths = sorted((BINDINGS / language).glob(LANGUAGES[language][0]))
    return "\n".join(path.read_text("utf-8") for path in paths if not path.stem.endswith("_test"))


def problems(language: str, header_source: str, source: str) -> list[str]:
    return list(LANGUAGES[language][1](parse(header_source), source))


def main() -> int:
    found = [
        f"{language} {problem}"
        for language in LANGUAGES
        for problem in problems(language, HEADER.read_text("utf-8"), source_of(language))
    ]
    print("\n".join(found) or "Each binding covers the whole header.")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
