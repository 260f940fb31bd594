"""From bytes to text."""

import codecs
from collections.abc import Sequence

from ..messages import UserError

# UTF-32 comes first, since its little-endian mark starts with that of UTF-16.
_MARKS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_WESTERN = "cp1252"
_CODE_PAGES = [_WESTERN] + [
    f"cp{number}" for number in (1250, 1251, 1253, 1254, 1255, 1256, 1257, 874, 932, 936, 949, 950)
]


def decode(raw: bytes, encoding: str | None, names: Sequence[str], notes: list[str]) -> str:
    """The text of a file, in which the user expects to find the column names `names`."""
    encoding = encoding or _marked_encoding(raw) or _code_page(raw, names, notes)
    try:
        text = raw.decode(encoding)
    except UnicodeDecodeError as error:
        place = _place_after(raw[: error.start].decode(encoding, "replace"))
        raise UserError(
            f"{place}: this is not {encoding} text. Name the file's encoding with --encoding."
        ) from None
    except (LookupError, UnicodeError):
        raise UserError(f"--encoding: {encoding} is not a known text encoding") from None
    # Joined files have marks in the middle, and DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").removesuffix("\x1a")
    if "\0" in text:
        place = _place_after(text.partition("\0")[0])
        raise UserError(
            f"{place}: a NUL character, so this is not text. Remove it, save the table as CSV, "
            "or name the file's --encoding."
        )
    return text


def split_lines(text: str) -> list[str]:
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text.split("\n")


def _place_after(text: str) -> str:
    lines = split_lines(text)
    return f"line {len(lines)}, character {len(lines[-1]) + 1}"


def _marked_encoding(raw: bytes) -> str | None:
    """The encoding, where the bytes themselves leave no doubt."""
    for mark, encoding in _MARKS.items():
        if raw.startswith(mark):
            return encoding
    # In UTF-16 every digit and separator has a zero byte, always on the same side.
    even, odd = (raw[0::2].count(0), raw[1::2].count(0)) if 0 in raw else (0, 0)
    if abs(even - odd) > len(raw) / 8:
        return "utf-16-be" if even > odd else "utf-16-le"
    return "utf-8" if _text_in(raw, "utf-8") is not None else None


def _text_in(raw: bytes, encoding: str) -> str | None:
    try:
        return raw.decode(encoding)
    except UnicodeDecodeError:
        return None


def _code_page(raw: bytes, names: Sequence[str], notes: list[str]) -> str:
    """Digits are the same in all code pages, so a wrong one can only misspell names."""
    import charset_normalizer  # slow to import, and seldom needed

    wanted = [name.casefold() for name in names if not name.isascii()]
    texts = ((page, _text_in(raw, page)) for page in _CODE_PAGES)
    possible = [
        page for page, text in texts if text and all(name in text.casefold() for name in wanted)
    ]
    matches = charset_normalizer.from_bytes(raw, cp_isolation=possible) if possible else ()
    likely = [page for match in matches for page in match.could_be_from_charset]
    candidates = likely or possible or ["latin-1"]
    page = _WESTERN if _WESTERN in candidates else candidates[0]
    notes.append(f"The file is not UTF-8, and was read as {page}. --encoding changes that.")
    return page
