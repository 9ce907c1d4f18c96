"""The folder figures/ of a results folder."""

import copy
from collections.abc import Callable
from pathlib import Path
from typing import TypeVarTuple, overload

from matplotlib.figure import Figure
from matplotlib.layout_engine import ConstrainedLayoutEngine

from strainfit.core.output import safe_name, write_file
from strainfit.report.document import Picture
from strainfit.report.figures.cache import FigureCache
from strainfit.report.figures.rendering import png_of, render
from strainfit.report.figures.style import GREY, styled

Shown = TypeVarTuple("Shown")  # the arguments of a drawing function
FOLDER = "figures"


def _stamp(figure: Figure, text: str) -> None:
    """Write the text along the right edge, and reserve space for it."""
    if isinstance(layout := figure.get_layout_engine(), ConstrainedLayoutEngine):
        layout.set(rect=(0, 0, 0.982, 1))
    figure.text(0.999, 0.98, text, rotation=90, ha="right", va="top", fontsize=6.5, color=GREY)


class Gallery:
    """Writes each figure into figures/ of a results folder, as PNG and as SVG and with the `stamp` on it.

    With a `cache`, a figure is drawn only if it is new. Without a `folder`, the gallery only fills the cache.
    """

    def __init__(self, folder: Path | None, stamp: str = "", cache: FigureCache | None = None) -> None:
        self._folder = folder
        self._stamp = stamp
        self._cache = cache
        self._prefix = ""
        self._taken: set[str] = set()

    def within(self, name: str) -> "Gallery":
        """The same gallery for one group, whose name then starts each file's name."""
        inner = copy.copy(self)
        inner._prefix = f"{self._prefix}{safe_name(name)}_"
        return inner

    @overload
    def draw(self, name: str, caption: str, function: Callable[[*Shown], Figure], *shown: *Shown) -> Picture: ...

    @overload
    def draw(
        self, name: str, caption: str, function: Callable[[*Shown], Figure | None], *shown: *Shown
    ) -> Picture | None: ...

    def draw(
        self, name: str, caption: str, function: Callable[[*Shown], Figure | None], *shown: *Shown
    ) -> Picture | None:
        """The figure of `function(*shown)`, or None if that gives none. It must depend only on these arguments."""
        if self._cache is None:
            content = self._rendered(function(*shown))
        elif self._cache.takes_next():
            content = self._cache.file((function, shown, self._stamp), lambda: self._rendered(function(*shown)))
        else:
            return self._picture(name, b"", caption)  # another job draws it
        return self._picture(name, content, caption) if content else None

    @styled
    def _rendered(self, figure: Figure | None) -> bytes:
        if figure is None:
            return b""
        if self._stamp:
            _stamp(figure, self._stamp)
        svg = render(figure, ".svg")
        return svg + b"\0" + png_of(svg)  # An SVG file contains no zero byte.

    def _picture(self, name: str, content: bytes, caption: str) -> Picture:
        stem = wanted = f"{self._prefix}{safe_name(name)}"
        count = 1
        while stem.lower() in self._taken:  # Windows does not tell letter cases apart
            count += 1
            stem = f"{wanted}-{count}"
        self._taken.add(stem.lower())
        picture = Picture(file=f"{FOLDER}/{stem}.png", vector_file=f"{FOLDER}/{stem}.svg", caption=caption)
        if self._folder and content:
            svg, _, png = content.partition(b"\0")
            write_file(self._folder / picture.file, png)
            write_file(self._folder / picture.vector_file, svg)
        return picture
