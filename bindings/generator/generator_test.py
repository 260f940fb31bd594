"""Shows that the check notices each way in which the header and the bindings can drift apart."""

# This runs on a bare Python, which has no pytest.
# ruff: noqa: PT009, PT027

import unittest

import generate
from description import LATER_OPTIONS, NUMERIC_OPTIONS, OPTIONS
from field import Field, Kind, Range
from header import HEADER, parse
from tree import Tree

USERS = ["go", "julia", "python"]
DECLARATIONS = ["sys.rs", "abi.jl"]  # Go and Python compile against the header

# A file, a text in it, its replacement, and words of the complaint.
CHANGES = [
    (HEADER, "DC_OK = 0,", "DC_OK = 0, DC_NEW = 99,", [*DECLARATIONS, "go never uses DC_NEW"]),
    (HEADER, "DC_ERR_LIMIT = 7", "DC_ERR_LIMIT = 70", DECLARATIONS),
    (HEADER, "} dc_offline;", "double new; } dc_offline;", ["python never uses dc_offline.new"]),
    (HEADER, "uint64_t id, int32_t pinned", "uint64_t id, size_t pinned", DECLARATIONS),
    (HEADER, "DC_API uint64_t dc_recourse", "DC_API double dc_recourse", DECLARATIONS),
    (HEADER, "DC_API const char *dc_version(void);", "", DECLARATIONS),
    (HEADER, "(uint64_t work,", "(double work,", [*DECLARATIONS, "callbacks.go"]),
    (HEADER, "#define DC_VERSION_PATCH ", "#define DC_VERSION_PATCH 9", list(generate.VERSIONS)),
    (HEADER, "DC_API void dc_destroy", "/* Since 0.2.0. */\nDC_API void dc_destroy", ["came with"]),
    ("bindings/julia/src/updates.jl", "dc_delete(", "f(", ["julia never uses dc_delete"]),
    ("bindings/go/engine.go", "C.dc_pin_site", "// C.dc_pin_site", ["go never uses dc_pin_site"]),
    ("bindings/python/native/results.c", "dc_history_trace", "f", ["uses dc_history_trace"]),
]


def complaint(path: str, old: str, new: str) -> str:
    tree = Tree()
    tree.written[path] = tree.read(path).replace(old, new)
    return "\n".join(generate.problems(tree))


class Drift(unittest.TestCase):
    def test_changes(self) -> None:
        for path, old, new, words in CHANGES:
            found = complaint(path, old, new)
            for word in words:
                with self.subTest(change=new):
                    self.assertIn(word, found)

    def test_a_new_function_must_be_used_and_say_since_when(self) -> None:
        version = parse(Tree().read(HEADER)).version
        for comment in "", "/* Since 0.1.0. */", f"/* Since {version}. */":
            addition = f"{comment}\nDC_API void dc_new(void);\nDC_API const char *dc_version"
            found = complaint(HEADER, "DC_API const char *dc_version", addition)
            self.assertEqual("dc_new is not in" in found, version not in comment)
            for language in USERS:
                self.assertIn(f"{language} never uses dc_new", found)

    def test_an_edit_of_generated_code_is_undone(self) -> None:
        tree = Tree()
        original = tree.read(HEADER)
        tree.written[HEADER] = original.replace("uint32_t k;", "uint64_t k;")
        self.assertEqual(tree.stale(), [HEADER])
        generate.generate(tree)
        self.assertEqual(tree.read(HEADER), original)

    def test_a_new_option_reaches_every_language(self) -> None:
        option = Field("novelty", Kind.REAL, "New.", default=2, range=Range(1, 3), in_history=True)
        for options in LATER_OPTIONS, NUMERIC_OPTIONS, OPTIONS:
            options.append(option)
            self.addCleanup(options.pop)
        tree = Tree()
        generate.generate(tree)
        self.assertEqual(
            sorted(path.removeprefix("bindings/") for path in tree.stale()),
            [
                "conformance/fields.h",
                "go/fields.go",
                HEADER,
                "julia/src/abi.jl",
                "julia/src/fields.jl",
                "python/native/fields.c",
                "python/src/dyncluster/_engine.py",
                "python/src/dyncluster/_history.py",
                "python/src/dyncluster/_options.py",
                "rust/src/fields.rs",
                "rust/src/sys.rs",
                "rust/tools/fields.rs",
                "src/engine/options.cpp",
            ],
        )

    def test_what_cannot_be_read_is_not_skipped(self) -> None:
        for addition in ["enum { DC_NEW };", "enum { DC_NEW = 1 << 4 };", "int dc_new(void);"]:
            with self.subTest(addition), self.assertRaisesRegex(ValueError, "(?i)dc_new"):
                parse(Tree().read(HEADER) + addition)


if __name__ == "__main__":
    unittest.main()
