"""The strain-life or stress-life curve and the cyclic curve of one or more fits. Each point opens its specimen."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from strainfit.calibration.model import CURVE_OF, LAWS_OF, Calibration, Curve, Point
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.numbers import format_number
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.report.cells import cycles_text, percent_text
from strainfit.report.figures.marks import amplitude_at, amplitude_of, life_span, scale_of
from strainfit.report.figures.style import GREY, RED
from strainfit.review.fit_tables import reversed_loading
from strainfit.review.plots.style import Spec, as_text, axis, faded, figure, line

Link = Callable[[str], str]

_QUANTITIES: dict[Curve, str] = {
    "total": "Total strain",
    "plastic": "Plastic strain",
    "elastic": "Elastic strain",
    "stress": "Stress",
}
_WITHOUT_CHANGES = "Without manual changes"
_CURVE_POINTS = 60
_LEGEND = {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "itemclick": False, "itemdoubleclick": False}
_RING = {"symbol": "circle-open", "size": 18, "color": RED, "line": {"width": 2}}
_MARGIN = {"l": 56, "r": 12, "t": 26, "b": 40}


@dataclass(frozen=True)
class ShownFit:
    """`automatic` is the fit without the manual changes, if they alter it."""

    name: str
    colour: str
    fit: Calibration
    automatic: Calibration | None = None

    @property
    def fits(self) -> list[Calibration]:
        return [self.fit, self.automatic] if self.automatic else [self.fit]


def known_quantities(shown: Sequence[ShownFit]) -> dict[Curve, str]:
    points = [point for each in shown for point in each.fit.points]
    return {key: title for key, title in _QUANTITIES.items() if any(amplitude_of(point, key) for point in points)}


def usual_quantity(shown: Sequence[ShownFit]) -> Curve:
    """The amplitude from which life is predicted."""
    if curve := next((each.fit.life_curve for each in shown if each.fit.life_curve), None):
        return CURVE_OF[curve.basis]
    return "stress" if any(each.fit.stress_life for each in shown) else next(iter(known_quantities(shown)), "total")


def life_figure(shown: Sequence[ShownFit], quantity: Curve, link: Link, marked: str = "") -> Spec | None:
    """A single fit gets its prediction band and its design curve too. The `marked` specimen gets a ring."""
    fits = [fit for each in shown for fit in each.fits]
    scale, span = scale_of(quantity), life_span(fits, margin=2)
    amplitudes = [scale * known for fit in fits for point in fit.points if (known := amplitude_of(point, quantity))]
    if span is None or not amplitudes:
        return None

    def place(point: Point) -> tuple[float | None, float | None]:
        return point.cycles, scale * (amplitude_of(point, quantity) or 0)

    traces: list[Spec] = []
    for each in shown:
        traces += _bands(each, quantity, len(shown) == 1)
        traces += _limit(each.fit, quantity, span)
        traces += _series(each, lambda fit: _median(fit, quantity), _can_use(each.fit, quantity), place, link)
        if own := [point for point in each.fit.points if point.specimen == marked]:
            traces.append(_points(own, place, link, RED, each.name) | {"marker": _RING})
    room = 1.1 if quantity == "stress" else 1.3
    heights = np.log10([min(amplitudes) / room, max(amplitudes) * room]).tolist()
    title = f"{_QUANTITIES[quantity]} amplitude{reversed_loading(fits)} ({'MPa' if quantity == 'stress' else '%'})"
    return figure(
        _with_unique_legend(traces),
        xaxis=_log_axis("Life N (cycles)", np.log10(span).tolist()),
        yaxis=_log_axis(title, heights),
        legend=_LEGEND,
        margin=_MARGIN,
    )


def cyclic_figure(shown: Sequence[ShownFit], link: Link) -> Spec | None:
    def place(point: Point) -> tuple[float | None, float | None]:
        return 100 * (point.as_tested.strain_amplitude or 0), point.as_tested.stress_amplitude

    if not any(all(place(point)) for each in shown for point in each.fit.points):
        return None
    traces: list[Spec] = []
    for each in shown:
        traces += _series(each, _cyclic_curve, each.fit.can_use("ramberg_osgood"), place, link)
    axes = {"xaxis": axis("Strain amplitude (%)"), "yaxis": axis("Stress amplitude (MPa)")}
    from_zero = {name: each | {"rangemode": "tozero"} for name, each in axes.items()}
    return figure(_with_unique_legend(traces), legend=_LEGEND, margin=_MARGIN, **from_zero)


def _log_axis(title: str, decades: list[float]) -> Spec:
    """Plotly would label the ticks between two powers of ten with their first digit alone."""
    width = decades[1] - decades[0]
    steps = (1,) if width > 3.5 else (1, 2, 5) if width > 1 else (1, 1.5, 2, 3, 4, 5, 6, 8)
    ticks = [step * 10.0**power for power in range(int(decades[0]) - 2, int(decades[1]) + 2) for step in steps]
    labels = [cycles_text(tick) if tick >= 10 else f"{tick:g}" for tick in ticks]
    return axis(title, type="log", range=decades, **({"tickvals": ticks, "ticktext": labels} if width > 0.4 else {}))


def _series(
    shown: ShownFit,
    curve_of: Callable[[Calibration], tuple[FloatArray, FloatArray] | None],
    is_usable: bool,
    place: Callable[[Point], tuple[float | None, float | None]],
    link: Link,
) -> Iterator[Spec]:
    if shown.automatic:
        if curve := curve_of(shown.automatic):
            yield line(*curve, GREY, _WITHOUT_CHANGES, dash="dash")
        moved = [point for point in shown.automatic.points if place(point) not in map(place, shown.fit.points)]
        yield _points(moved, place, link, GREY, f"{shown.name}, without manual changes", "x-thin-open")
    if curve := curve_of(shown.fit):
        name = shown.name if is_usable else f"{shown.name} (do not use)"
        yield line(*curve, shown.colour, name, 2, dash="solid" if is_usable else "dot", legendrank=1)
    points = _points(shown.fit.points, place, link, shown.colour, shown.name)
    yield points if curve else points | {"name": as_text(shown.name)}


def _points(
    points: Sequence[Point],
    place: Callable[[Point], tuple[float | None, float | None]],
    link: Link,
    color: str,
    name: str,
    symbol: str | None = None,
) -> Spec:
    known = [point for point in points if all(place(point))]
    x, y = np.array([place(point) for point in known], dtype=float).reshape(-1, 2).T
    unfitted = [point for point in known if not point.laws and any(other.laws for other in points)]
    symbols = ["triangle-right-open" if p.runout else "circle-open" if p in unfitted else "circle" for p in known]
    edge = {"width": 1.4, "color": color} if symbol else {"width": 1, "color": "white"}
    marker = {"color": color, "size": 9, "symbol": symbol or symbols, "line": edge}
    texts = [f"<b>{as_text(p.specimen)}</b> · {as_text(name)}<br>{_description(p, p in unfitted)}" for p in known]
    links = [link(point.specimen) for point in known]
    return line(x, y, color, mode="markers", marker=marker, hoverinfo="text", hovertext=texts, customdata=links)


def _description(point: Point, is_unfitted: bool) -> str:
    values = [f"{'runout at ' * point.runout}{cycles_text(point.cycles)} cycles"]
    values += [percent_text(point.strain_amplitude)] if point.strain_amplitude else []
    values += [f"{format_number(point.stress_amplitude, 3)} MPa"] if point.stress_amplitude else []
    values += ["converted to R = -1"] if point.load and point.stress_amplitude else []
    return ", ".join(values) + "<br>Not in the fit" * (is_unfitted and not point.below_limit)


def _can_use(fit: Calibration, quantity: Curve) -> bool:
    if fit.life_curve and CURVE_OF[fit.life_curve.basis] == quantity:
        return True
    bases = {curve: basis for basis, curve in CURVE_OF.items()}
    return all(map(fit.can_use, LAWS_OF[bases.get(quantity, "stress")]))  # the elastic line is Basquin's law


def _band_of(fit: Calibration, quantity: Curve) -> tuple[FloatArray, FloatArray] | None:
    """The amplitudes, and the rows median, low, high, low and high prediction, and design life."""
    from_elastic = quantity == "stress" and quantity not in fit.bands
    band = fit.bands.get("elastic" if from_elastic else quantity)
    scale = fit.modulus if from_elastic else scale_of(quantity)
    if not band or not scale:
        return None
    lives = [(p.cycles.value, p.cycles.low, p.cycles.high, p.prediction_low, p.prediction_high, p.design) for p in band]
    return scale * floats([point.amplitude for point in band]), np.array(lives, dtype=float).T


def _median(fit: Calibration, quantity: Curve) -> tuple[FloatArray, FloatArray] | None:
    if band := _band_of(fit, quantity):
        return band[1][0], band[0]
    cycles = np.geomspace(*fit.valid_range, _CURVE_POINTS) if fit.valid_range else floats([])
    amplitudes = amplitude_at(fit, quantity, cycles)
    return None if amplitudes is None else (cycles, scale_of(quantity) * amplitudes)


def _bands(shown: ShownFit, quantity: Curve, in_full: bool) -> Iterator[Spec]:
    if not _can_use(shown.fit, quantity) or (band := _band_of(shown.fit, quantity)) is None:
        return
    amplitudes, (_, low, high, shortest, longest, design) = band
    if in_full:
        yield _area(shortest, longest, amplitudes, faded(shown.colour, 0.08), "95 % prediction")
        yield line(design, amplitudes, shown.colour, "Design curve", 1.2, dash="dashdot")
    yield _area(low, high, amplitudes, faded(shown.colour, 0.2), "95 % confidence" * in_full)


def _area(left: FloatArray, right: FloatArray, heights: FloatArray, fill: str, name: str) -> Spec:
    known = np.isfinite(left) & np.isfinite(right)
    x, y = np.concatenate([left[known], right[known][::-1]]), np.concatenate([heights[known], heights[known][::-1]])
    return line(x, y, fill, name, 0, fill="toself", fillcolor=fill, legendrank=2000)


def _limit(fit: Calibration, quantity: Curve, span: tuple[float, float]) -> Iterator[Spec]:
    if (limit := fit.fatigue_limit) and quantity in ("total", "stress"):
        amplitude = limit.stress_amplitude if quantity == "stress" else limit.strain_amplitude
        if amplitude.value:
            heights = [scale_of(quantity) * amplitude.value] * 2
            yield line([span[0], limit.cycles], heights, RED, "Fatigue limit", 1.2)


def _cyclic_curve(fit: Calibration) -> tuple[FloatArray, FloatArray] | None:
    K, n = fit.value("K"), fit.value("n")
    largest = max((point.as_tested.strain_amplitude or 0 for point in fit.points), default=0)
    if not (fit.modulus and K and n and n > 0 and largest):
        return None
    strain = np.linspace(0, largest, 2 * _CURVE_POINTS)
    return 100 * strain, RambergOsgood(fit.modulus, K, n).stress(strain)


def _with_unique_legend(traces: list[Spec]) -> list[Spec]:
    names = [trace["name"] for trace in traces]
    return [each | {"showlegend": bool(names[at]) and names.index(names[at]) == at} for at, each in enumerate(traces)]
