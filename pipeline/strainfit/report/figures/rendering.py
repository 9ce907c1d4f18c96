"""From a figure to the bytes of its SVG, PNG or PDF file."""

import io
import math
from functools import cache
from pathlib import Path

import typst
from matplotlib.axis import Axis, YAxis
from matplotlib.backends.backend_svg import FigureCanvasSVG
from matplotlib.figure import Figure
from matplotlib.font_manager import fontManager
from matplotlib.lines import Line2D
from matplotlib.text import Text
from matplotlib.ticker import FixedLocator, FuncFormatter, LogFormatter, MaxNLocator, NullLocator
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from strainfit.core.errors import InputError
from strainfit.core.output import FIGURE_CREATOR, write_file
from strainfit.report.figures.style import DPI, styled
from strainfit.report.glyphs import printable, system_fonts, typst_fonts

_MAX_RULED_DECADES = 7  # On a longer axis, the minor grid lines would merge.
_ONE_IMAGE = b"#set page(width: auto, height: auto, margin: 0pt)\n#image(bytes(sys.inputs.svg))"
_FAINT = "#E2E6EB"
_SUPERSCRIPTS = str.maketrans("-0123456789", "⁻⁰¹²³⁴⁵⁶⁷⁸⁹")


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
    """The bytes of the figure's file, which are the same on every run."""
    every_axis = [axis for axes in figure.axes for axis in (axes.xaxis, axes.yaxis)]
    for axis in [axis for axis in every_axis if isinstance(axis.get_major_formatter(), LogFormatter)]:
        _label_log_axis(axis)
    for text in _texts(figure):
        _use_as_typed(text)
    content = io.BytesIO()
    if suffix == ".pdf":
        figure.savefig(content, format="pdf", metadata={"CreationDate": None})
        return content.getvalue()
    FigureCanvasSVG(figure).print_svg(
        content, metadata=dict.fromkeys(["Date", "Format", "Type"]) | {"Creator": FIGURE_CREATOR}
    )
    return content.getvalue() if suffix == ".svg" else png_of(content.getvalue())


def png_of(svg: bytes) -> bytes:
    """Typst converts the SVG in half the time that matplotlib needs to draw the figure again."""
    text = svg.decode()
    png = typst.compile(_ONE_IMAGE, font_paths=typst_fonts(text), sys_inputs={"svg": text}, format="png", ppi=DPI)
    assert isinstance(png, bytes)
    # A palette makes the file a third of the size, which counts when there are hundreds.
    image = Image.open(io.BytesIO(png)).convert("RGB").quantize(256, Image.Quantize.FASTOCTREE)
    image.putpalette([255 if level > 251 else level for level in image.getpalette() or []])  # paper stays white
    content = io.BytesIO()
    metadata = PngInfo()
    metadata.add_text("Software", FIGURE_CREATOR)
    image.save(content, "PNG", dpi=(DPI, DPI), pnginfo=metadata)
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
