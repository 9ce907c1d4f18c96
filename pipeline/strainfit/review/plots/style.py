"""The look that the plots share. Their colours are those of the report."""

import html
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from strainfit.report.figures.style import GREY, INK, LIGHT, PALETTE

Spec = dict[str, Any]

_FONT = '-apple-system, "Segoe UI", "Helvetica Neue", Arial, Roboto, sans-serif'
_SHOWN_DIGITS = 7


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def faded(hex_colour: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(hex_colour[1:])
    return f"rgba({red},{green},{blue},{opacity})"


def as_text(text: str) -> str:
    """Plotly reads some HTML tags in labels, so a user's text is escaped."""
    return html.escape(text, quote=False)


def numbers(values: ArrayLike) -> list[float | None]:
    """JSON has no NaN, and more digits would only make the page larger."""
    finite = np.nan_to_num(np.asarray(values, dtype=float), nan=np.inf, posinf=np.inf, neginf=np.inf).tolist()
    return [None if value == np.inf else float(f"{value:.{_SHOWN_DIGITS}g}") for value in finite]


def axis(title: str, **settings: Any) -> Spec:
    lines = {"gridcolor": "#EDF0F3", "showline": True, "linecolor": GREY, "zeroline": False}
    return {"title": {"text": title, "standoff": 6}, "ticks": "outside", "ticklen": 3, **lines, **settings}


def line(x: ArrayLike, y: ArrayLike, color: str, name: str = "", width: float = 1.5, **settings: Any) -> Spec:
    """A line with a name is listed in the legend."""
    look = {"color": color, "width": width, "dash": settings.pop("dash", "solid"), "simplify": False}
    trace = {"x": numbers(x), "y": numbers(y), "mode": "lines", "line": look, "hoverinfo": "skip"}
    return trace | {"name": as_text(name), "showlegend": bool(name)} | settings


def coloured(text: str, color: str) -> str:
    return f'<span style="color:{color}">{text}</span>'


def label(text: str, x: float, y: float, **settings: Any) -> Spec:
    """A text at a fraction of the plot's width and height. It takes less room than a legend or a rotated title."""
    return {"text": text, "x": x, "y": y, "xref": "paper", "yref": "paper", "showarrow": False, **settings}


def figure(traces: list[Spec], **layout: Any) -> Spec:
    defaults = {
        "font": {"family": _FONT, "size": 11, "color": INK},
        "margin": {"l": 52, "r": 10, "t": 8, "b": 38},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "bgcolor": "rgba(0,0,0,0)"},
        "hoverlabel": {"bgcolor": "white", "bordercolor": LIGHT, "font": {"family": _FONT, "size": 12, "color": INK}},
        "hovermode": "closest",
    }
    return {"data": traces, "layout": defaults | layout}
