"""Text for figures and the PDF, which use only bundled fonts so that they are the same on every machine."""

from functools import cache
from pathlib import Path

import matplotlib
from matplotlib.ft2font import FT2Font

FONT_FOLDER = Path(matplotlib.get_data_path()) / "fonts" / "ttf"


@cache
def _known() -> frozenset[int]:
    return frozenset(FT2Font(str(FONT_FOLDER / "DejaVuSans.ttf")).get_charmap()) | {ord("\n")}


def printable(text: str) -> str:
    """The text with each character that the fonts lack written as its Unicode number, so that none is lost."""
    known = _known()
    text = text.replace("\r\n", "\n").replace("\t", " ")
    return "".join(letter if ord(letter) in known else f"[U+{ord(letter):04X}]" for letter in text)
