"""The fonts of the figures and the PDF.

Bundled fonts are used wherever they can be, so that a report is the same on every machine. Only a character that they
lack, such as a Chinese or Japanese one, is looked up in the fonts of the system.
"""

import unicodedata
from dataclasses import dataclass
from functools import cache
from pathlib import Path

import matplotlib
import typst
from matplotlib import font_manager
from matplotlib.ft2font import FT2Font

FONT_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"

# The usual Chinese, Japanese and Korean fonts of Linux, Windows and macOS, by the start of their file names.
_PREFERRED = ("notosanscjk-regular", "sourcehansans", "msyh.", "yugothr", "meiryo.", "hiragino", "malgun.", "wqy")
# These have coloured pictures or placeholders instead of outlines of the characters.
_UNSUITABLE = ("emoji", "lastresort")


@dataclass(frozen=True)
class SystemFont:
    file: Path
    family: str


@cache
def _read(file: Path) -> tuple[str, frozenset[int]]:
    """The family of a font and the characters that it has."""
    try:
        font = FT2Font(str(file))
    except (OSError, RuntimeError):
        return "", frozenset()
    return font.family_name, frozenset(font.get_charmap() if font.scalable else ())


@cache
def _installed() -> list[Path]:
    def preference(file: Path) -> tuple[list[bool], Path]:
        return [not file.name.lower().startswith(name) for name in _PREFERRED], file

    files = map(Path, font_manager.findSystemFonts())
    return sorted(
        (file for file in files if not any(name in file.name.lower() for name in _UNSUITABLE)), key=preference
    )


def _not_bundled(text: str) -> list[str]:
    bundled = _read(FONT_FOLDER / "DejaVuSans.ttf")[1]
    return sorted(letter for letter in set(text) if ord(letter) not in bundled and letter != "\n")


@cache
def _font_of(letter: str) -> SystemFont | None:
    if unicodedata.category(letter).startswith("C"):  # control characters have no shape
        return None
    return next((SystemFont(file, _read(file)[0]) for file in _installed() if ord(letter) in _read(file)[1]), None)


def system_fonts(text: str) -> list[SystemFont]:
    """The fonts that this text needs besides the bundled ones."""
    return list(dict.fromkeys(font for letter in _not_bundled(text) if (font := _font_of(letter))))


def typst_fonts(text: str) -> typst.Fonts:
    """The bundled fonts, and the folders of those that the text needs besides them."""
    return _typst_fonts(*dict.fromkeys([FONT_FOLDER, *(font.file.parent for font in system_fonts(text))]))


@cache
def _typst_fonts(*folders: Path) -> typst.Fonts:
    return typst.Fonts(include_system_fonts=False, font_paths=list(folders))


def families(text: str) -> list[str]:
    """The families of `system_fonts`. Noto's font has Japanese and Chinese forms, of which the text selects one."""
    letters = "".join(_not_bundled(text))
    is_japanese = letters.encode("cp932", "ignore").decode("cp932") == letters
    names = [font.family for font in system_fonts(text)]
    chinese = [] if is_japanese else [name.replace("CJK JP", "CJK SC") for name in names]
    return list(dict.fromkeys([*chinese, *names]))


def printable(text: str) -> str:
    """The text with each character that no font has written as its Unicode number, so that none is lost."""
    text = text.replace("\r\n", "\n").replace("\t", " ")
    missing = [letter for letter in _not_bundled(text) if _font_of(letter) is None]
    return text.translate({ord(letter): f"[U+{ord(letter):04X}]" for letter in missing})
