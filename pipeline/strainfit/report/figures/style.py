"""The look that all figures share.

A drawing function is decorated with `@styled`, starts with `new_figure` and returns the figure. pyplot is never used,
so a notebook's own figures and settings are left alone.
"""

import textwrap
from collections.abc import Iterator
from contextlib import contextmanager, nullcontext
from contextvars import ContextVar
from typing import Any

import matplotlib.style
from cycler import cycler
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from strainfit.report.glyphs import printable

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

_MAX_LABEL_LENGTH = 60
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
    "grid.color": "#CBD2DA",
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
