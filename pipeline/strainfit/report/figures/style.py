"""The look that all figures share, and how they are written.

A drawing function is decorated with `@styled`, starts with `new_figure` and returns the figure. pyplot is never used,
so a notebook's own figures and settings are left alone.
"""

import copy
import io
import math
import textwrap
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from functools import cache
from pathlib import Path
from typing import Any, TypeVarTuple, overload

import matplotlib.style
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.axis import Axis, YAxis
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.layout_engine import ConstrainedLayoutEngine
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, FuncFormatter, LogFormatter, MaxNLocator, NullLocator
from PIL import Image

from strainfit.core.errors import InputError
from strainfit.core.output import safe_name, write_file
from strainfit.report.document import Picture
from strainfit.report.figures.cache import FigureCache
from strainfit.report.glyphs import printable, system_fonts

Shown = TypeVarTuple("Shown")  # the arguments of a drawing function
Look = dict[str, Any]  # keyword arguments for matplotlib, such as the colour and the marker

# Okabe and Ito's colours, which stay apart under every common colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY = "#0072B2", "#E69F00", "#009E73", "#D55E00", "#CC79A7", "#56B4E9"
INK, GREY, LIGHT = "#1B2733", "#6B7785", "#DDE2E7"
PALETTE = (BLUE, ORANGE, GREEN, PURPLE, SKY, RED, GREY, INK)
MARKERS = ("o", "s", "^", "D", "v", "P", "X", "*")
DASHES = ("-", "--", "-.", (0, (5, 1.5, 1, 1.5, 1, 1.5)), (0, (8, 2)))
WHITE_EDGE: Look = {"markeredgecolor": "white", "markeredgewidth": 0.4}  # keeps overlapping markers apart
EXTRAPOLATED: Look = {"linestyle": (0, (1, 2)), "linewidth": 1.2}

# Labels that explain a mark rather than name a series, and so come last in a legend.
KEYS = RUNOUT, UNFITTED, BEYOND = "Runout (lower bound)", "Not used in the fit", "Extrapolated"

WIDTH = 7.2  # inches: the width of the report's text, so that every figure has the same font size
DPI = 160
FOLDER = "figures"

_MAX_LABEL_LENGTH = 60
_MAX_RULED_DECADES = 7  # On a longer axis, the minor grid lines would merge.
_FAINT = "#EEF1F4"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")
_SETTINGS: dict[str, Any] = {
    "font.family": "sans-serif",
    "font.sans-serif": [
        "DejaVu Sans",
        "Verdana",
        "Arial",
    ],  # The others serve a viewer of the SVG that lacks the first.
    "font.size": 8.5,
    "text.color": INK,
    "text.parse_math": False,
    "axes.prop_cycle": cycler(color=PALETTE),
    "axes.edgecolor": GREY,
    "axes.labelcolor": INK,
    "axes.linewidth": 0.7,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.titlesize": 9,
    "axes.titlelocation": "left",
    "axes.titley": 1.0,  # The automatic position takes long to find.
    "axes.grid": True,
    "axes.axisbelow": True,
    "axes.formatter.useoffset": False,
    "axes.formatter.limits": (-5, 7),
    "grid.color": LIGHT,
    "grid.linewidth": 0.5,
    "xtick.bottom": False,  # The grid marks the same places.
    "ytick.left": False,
    "xtick.major.pad": 0,
    "ytick.major.pad": 0,
    "xtick.labelcolor": INK,
    "ytick.labelcolor": INK,
    "xtick.labelsize": 8,
    "ytick.labelsize": 8,
    "lines.linewidth": 1.5,
    "lines.markersize": 5,
    "legend.frameon": False,
    "legend.fontsize": 8,
    "svg.hashsalt": "strainfit",
    "svg.fonttype": "none",  # Text stays text, which can be searched and edited.
}

_is_styled = ContextVar("is_styled", default=False)


@contextmanager
def _report_style() -> Iterator[None]:
    """Applying a style takes long, so a nested call does not apply it again."""
    with nullcontext() if _is_styled.get() else matplotlib.style.context(["default", _SETTINGS]):
        token = _is_styled.set(True)
        try:
            yield
        finally:
            _is_styled.reset(token)


# Decorates a drawing function, so that it runs under the report's style whatever the user's matplotlibrc says.
styled = _report_style()


@styled
def new_figure(
    columns: int = 1, rows: int = 1, height: float = 4.2, flagged: bool = False, **sharing: Any
) -> tuple[Figure, list[Axes]]:
    """A figure as wide as the report, and its panels row by row. `sharing` goes to `Figure.subplots`.

    The figure of a `flagged` fit carries a warning.
    """
    figure = Figure(figsize=(WIDTH, height), dpi=DPI, layout="constrained")
    if flagged:
        mark_flagged(figure)
    return figure, list(figure.subplots(rows, columns, squeeze=False, **sharing).flat)


def series(index: int) -> Look:
    """Colour and marker of one of several series, so that they also differ when printed in grey."""
    turn, place = divmod(index, len(PALETTE))
    return {"color": PALETTE[place], "marker": MARKERS[(place + turn) % len(MARKERS)]}


def literal(text: str) -> str:
    """A user's text as a label: on one line, not too long, and kept in a legend even if it begins with "_"."""
    line = printable(" ".join(text.split()))
    if len(line) > _MAX_LABEL_LENGTH:
        line = f"{line[: _MAX_LABEL_LENGTH - 16]}…{line[-15:]}"
    return f"\N{ZERO WIDTH SPACE}{line}" if line.startswith("_") else line


def legend_below(figure: Figure, columns: int = 3) -> None:
    """One legend for all panels, below them, where it cannot hide data. A repeated label appears once."""
    entries: dict[str, Any] = {}
    for axes in figure.axes:
        for handle, label in zip(*axes.get_legend_handles_labels(), strict=True):
            entries.setdefault(label, handle)
    entries = dict(sorted(entries.items(), key=lambda entry: entry[0] in KEYS))
    if entries:
        fitting = max(int(WIDTH * 17 / (max(map(len, entries)) + 9)), 1)  # about 17 letters an inch
        figure.legend(entries.values(), entries.keys(), loc="outside lower center", ncols=min(columns, fitting))


def mark_flagged(figure: Figure, text: str = "Flagged fit: do not use it for design") -> None:
    """Put a warning above the figure, so that it is still there when the file is used outside the report."""
    figure.suptitle(textwrap.fill(f"⚠ {text}", 90), color=RED, fontweight="bold", fontsize=9)


def _plain_tick(value: float, powers: bool) -> str:
    if not powers and value >= 1e4:
        return f"{value:,.10g}".replace(",", "\N{THIN SPACE}")
    if not powers:
        return f"{value:.10f}".rstrip("0").rstrip(".")
    mantissa, _, exponent = f"{value:.0e}".partition("e")
    power = f"10{str(int(exponent)).translate(_SUPERSCRIPTS)}"
    return power if mantissa == "1" else f"{mantissa}·{power}"


def _label_log_axis(axis: Axis) -> None:
    """Matplotlib labels logarithmic axes through its mathematics parser, which is slow and is switched off here."""
    low, high = sorted(axis.get_view_interval())
    decades, vertical = math.log10(high / low), isinstance(axis, YAxis)
    exponents = range(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
    if decades < 0.8:
        axis.set_major_locator(MaxNLocator(5 if vertical else 3, steps=[1, 2, 5, 10]))
    elif decades < 2.6:
        steps: tuple[int, ...] = (1, 2, 5) if decades < 2 or vertical else (1, 3)
        steps = (1, 2, 3, 5) if decades < 1.3 and vertical else steps
        ticks = [step * 10.0**power for power in exponents for step in steps]
        axis.set_major_locator(FixedLocator([tick for tick in ticks if low <= tick <= high]))
    powers = decades >= 0.8 and ((high > 1e5 and decades > 3) or high > 3e5 or low < 1e-4)
    axis.set_major_formatter(FuncFormatter(lambda value, _: _plain_tick(value, powers)))
    axis.set_minor_locator(NullLocator())
    if 0.8 <= decades <= _MAX_RULED_DECADES:
        _draw_minor_grid(axis, [step * 10.0**power for power in exponents for step in range(2, 10)])


def _draw_minor_grid(axis: Axis, places: list[float]) -> None:
    """One line for the whole grid, because matplotlib's minor ticks would double the time for a figure."""
    low, high = sorted(axis.get_view_interval())
    along = [value for place in places if low < place < high for value in (place, place, math.nan)]
    across, axes = [0, 1, math.nan] * (len(along) // 3), axis.axes
    if isinstance(axis, YAxis):
        line = Line2D(across, along, transform=axes.get_yaxis_transform())
    else:
        line = Line2D(along, across, transform=axes.get_xaxis_transform())
    axes.add_artist(line).set(color=_FAINT, linewidth=0.4, zorder=0.4, in_layout=False)


@styled
def render(figure: Figure, suffix: str = ".png") -> bytes:
    """The bytes of the figure's file, which are the same on every run. Only the first call lays the figure out."""
    every_axis = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    for axis in [axis for axis in every_axis if isinstance(axis.get_major_formatter(), LogFormatter)]:
        _label_log_axis(axis)
    for text in _texts(figure):
        _use_as_typed(text)
    content = io.BytesIO()
    if suffix == ".svg":
        FigureCanvasSVG(figure).print_svg(content, metadata=dict.fromkeys(["Date", "Creator", "Format", "Type"]))
    elif suffix == ".pdf":
        figure.savefig(content, format="pdf", metadata={"CreationDate": None})
    else:
        canvas = FigureCanvasAgg(figure)
        canvas.draw()
        image = Image.frombuffer("RGBA", canvas.get_width_height(), canvas.buffer_rgba()).convert("RGB")
        # A palette makes the file a third of the size, which counts when there are hundreds.
        image = image.quantize(256, Image.Quantize.FASTOCTREE)
        image.putpalette([255 if level > 251 else level for level in image.getpalette() or []])  # paper stays white
        image.save(content, "PNG", dpi=(DPI, DPI))
    figure.set_layout_engine("none")
    figure.set_dpi(DPI)  # the SVG canvas changes it
    return content.getvalue()


def _use_as_typed(text: Text) -> None:
    text.set_parse_math(False)
    text.set_text(printable(text.get_text()))
    if fonts := system_fonts(text.get_text()):
        for font in fonts:
            _register(font.file)
        text.set_fontfamily(["DejaVu Sans", *(font.family for font in fonts)])


@cache
def _register(file: Path) -> None:
    """Matplotlib's list of fonts is not updated when the user installs one."""
    fontManager.addfont(file)


def _texts(figure: Figure) -> list[Text]:
    """Every text but the numbers at the ticks, since looking those up would lay them all out."""
    texts = list(figure.texts)
    legends = [*figure.legends, *(legend for axes in figure.axes if (legend := axes.get_legend()))]
    for axes in figure.axes:
        texts += [axes.xaxis.label, axes.yaxis.label]
        texts += [child for child in axes.get_children() if isinstance(child, Text)]
    for legend in legends:
        texts += [legend.get_title(), *legend.get_texts()]
    return texts


def save_figure(figure: Figure, path: Path) -> None:
    """Write one figure to a file that the user named."""
    suffix = path.suffix.lower()
    if suffix not in (".png", ".svg", ".pdf"):
        raise InputError("A figure cannot be written in this format.", "End its name in .png, .svg or .pdf.", path)
    write_file(path, render(figure, suffix))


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

    def draw(self, name: str, caption: str, function: Callable[..., Figure | None], *shown: Any) -> Picture | None:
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
        png = render(figure)
        return render(figure, ".svg") + b"\0" + png  # An SVG file contains no zero byte.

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
