"""Shows that abi.py notices each way in which the header and a binding can drift apart."""

# This runs on a bare Python, which has no pytest.
# ruff: noqa: PT009, PT027

import unittest

from abi import HEADER, LANGUAGES, problems, source_of
from header import parse

EVERY = set(LANGUAGES)
REDECLARING = {"rust", "julia"}  # the others get values, types and layouts from their compiler

# A text of the header, its replacement, a word of the complaint, and the bindings at fault.
HEADER_CHANGES = [
    ("DC_API void dc_destroy", "DC_API void dc_new(void); DC_API void dc_destroy", "dc_new", EVERY),
    ("DC_OK = 0,", "DC_OK = 0, DC_ERR_NEW = 99,", "DC_ERR_NEW", EVERY),
    ("} dc_stats;", "double novelty; } dc_stats;", "novelty", EVERY),
    ("DC_ERR_LIMIT = 7", "DC_ERR_LIMIT = 70", "DC_ERR_LIMIT", REDECLARING),
    ("uint32_t k;", "uint64_t k;", "dc_options", REDECLARING),
    ("points, sites,", "sites, points,", "dc_stats", REDECLARING),
    ("uint64_t id, int32_t pinned", "uint64_t id, size_t pinned", "dc_pin_site", REDECLARING),
    ("DC_API uint64_t dc_recourse", "DC_API double dc_recourse", "dc_recourse", REDECLARING),
    ("DC_API const char *dc_version(void);", "", "dc_version", REDECLARING),
    ("(uint64_t work,", "(double work,", "rogress", REDECLARING | {"go"}),
]

# A binding, a text of its source, its replacement, and a word of the complaint.
BINDING_CHANGES = [
    ("rust", "#[repr(C)]", "", "dc_offline"),
    ("rust", "pub fn dc_delete", "// pub fn dc_delete", "dc_delete"),
    ("julia", "    reserved::UInt32\n", "", "dc_stats"),
    ("julia", "raw -> dc_delete(raw, id)", "identity", "never uses dc_delete"),
    ("go", "C.dc_pin_site", "// C.dc_pin_site", "dc_pin_site"),
    ("go", "c.lower_bound", "0", "dc_stats.lower_bound"),
    ("python", "dc_history_trace", "nothing", "dc_history_trace"),
]


class Drift(unittest.TestCase):
    header = HEADER.read_text("utf-8")

    def test_changes_to_the_header(self) -> None:
        for old, new, word, at_fault in HEADER_CHANGES:
            changed = self.header.replace(old, new)
            for language in at_fault:
                with self.subTest(language=language, change=new):
                    self.assertIn(word, str(problems(language, changed, source_of(language))))

    def test_changes_to_a_binding(self) -> None:
        for language, old, new, word in BINDING_CHANGES:
            with self.subTest(language=language, change=old):
                changed = source_of(language).replace(old, new)
                self.assertIn(word, str(problems(language, self.header, changed)))

    def test_what_cannot_be_read_is_not_skipped(self) -> None:
        for addition in ["enum { DC_NEW };", "enum { DC_NEW = 1 << 4 };", "int dc_new(void);"]:
            with self.subTest(addition), self.assertRaisesRegex(ValueError, "(?i)dc_new"):
                parse(self.header + addition)


if __name__ == "__main__":
    unittest.main()
