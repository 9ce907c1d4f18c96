"""The 95 % confidence interval of a life, by Monte Carlo propagation of the uncertainty of the card's constants.

Where the life is read from a life curve, the constants only add the uncertainty of the conversion to that curve.
"""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from strainfit.assessment.life_curve import CurveLives
from strainfit.cards.model import STRAIN_LIFE, Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.numbers import finite
from strainfit.core.statistics import TAILS, Z_95

# A life, or any positive result, from a card whose constants may be arrays of draws and from arrays of loads.
Model = Callable[..., FloatArray]

# With this many draws, 100 lie beyond each end of the interval.
DRAWS = 4000
_EXPONENTS = ("b", "c", "b0", "c0")
_DRAWN = ("modulus", "sigma_f", "epsilon_f", "K", "n", "tau_f", "gamma_f", *_EXPONENTS)
# A constant belongs to the card's draws if it lies between these quantiles of them. A fitted value is near the median.
CENTRAL_QUANTILES = (0.1, 0.9)
# Allows for a constant that was rounded to four digits, as a fraction of its value.
ROUNDING_TOLERANCE = 1e-3
# An exact interval solves the model once for every draw, so the intervals of larger arrays are interpolated.
MAX_EXACT_ENTRIES = 200
_GRID_POINTS = 96
_LOADS_PER_BATCH = 25


@dataclass(frozen=True)
class Bounds:
    """`low` is 0, or `high` is infinite, where the interval is unbounded on that side."""

    low: FloatArray | None = None
    high: FloatArray | None = None
    notices: list[Notice] = field(default_factory=list)


def draw_constants(card: Card) -> tuple[dict[str, FloatArray], list[Notice]]:
    """Joint draws where the card has them, and independent ones for constants that have only an interval."""
    joint = _joint_draws(card)
    draws = {name: joint[name] for name in _DRAWN if name in joint and getattr(card, name) is not None}
    if mismatched := [name for name, values in draws.items() if not _is_central(getattr(card, name), values)]:
        message = (
            f"The card's `uncertainty` does not match its {', '.join(mismatched)}, so there is no confidence "
            "interval. After changing a constant by hand, remove `uncertainty` and `intervals`."
        )
        return {}, [codes.UNCERTAINTY_DOES_NOT_FIT.notice(message)]
    separate = {
        name: _draw_within(name, getattr(card, name), interval)
        for name, interval in card.intervals.items()
        if name in _DRAWN and name not in draws and None not in (getattr(card, name), interval.low, interval.high)
    }
    if not separate:
        return draws, []
    message = (
        f"The card gives intervals for {', '.join(separate)} but no correlations, so they were taken as independent. "
        "A fitted coefficient and its exponent are strongly correlated, so inside the tested range the true "
        "confidence interval is usually much narrower."
    )
    return draws | separate, [codes.INDEPENDENT_INTERVALS.notice(message)]


def draw_walker_gamma(card: Card) -> dict[str, FloatArray]:
    """Draws of Walker's exponent from its interval, for `more_draws`. They are independent of the other constants."""
    interval, value = card.intervals.get("walker_gamma"), card.walker_gamma
    if value is None or interval is None or interval.low is None or interval.high is None:
        return {}
    normal = np.random.default_rng(len(_DRAWN)).standard_normal(DRAWS) / Z_95
    draws = value + (np.where(normal < 0, interval.low, interval.high) - value) * np.abs(normal)
    return {"walker_gamma": np.clip(draws, np.finfo(float).tiny, 1)}


def _joint_draws(card: Card) -> dict[str, FloatArray]:
    if card.uncertainty is None:
        return {}
    # A stated error of E shifts the fitted constants with it.
    has_error = any(shift.modulus for shift in card.uncertainty.shifts)
    modulus = card.uncertainty.joint_draws(DRAWS).modulus if has_error else None
    return card.uncertainty.draws(DRAWS) | ({} if modulus is None else {"modulus": modulus})


def _is_central(value: float, draws: FloatArray) -> bool:
    low, high = np.quantile(draws, CENTRAL_QUANTILES)
    return bool(low - ROUNDING_TOLERANCE * abs(value) <= value <= high + ROUNDING_TOLERANCE * abs(value))


def _draw_within(name: str, value: float, interval: Estimate) -> FloatArray:
    """Draws from a split normal distribution. For a positive constant it is the logarithm that is split normal."""
    normal = np.random.default_rng(_DRAWN.index(name)).standard_normal(DRAWS) / Z_95
    end = np.where(normal < 0, np.float64(interval.low), np.float64(interval.high))
    if name not in _EXPONENTS and end.min() > 0:
        return value * (end / value) ** np.abs(normal)
    return value + (end - value) * np.abs(normal)


def bounds(
    card: Card,
    model: Model,
    load: FloatArray,
    *others: FloatArray,
    wanted: bool | None = None,
    more_draws: Mapping[str, FloatArray] | None = None,
    curve: CurveLives | None = None,
    uses_constants: bool = True,
) -> Bounds:
    """The interval of `model(card, load, *others)` at each entry, where the card has intervals.

    `curve` is the life curve that the model reads. If it `uses_constants` too, they are drawn independently of it.
    For a large array whose entries differ only in `load`, the intervals are interpolated. If they differ in `others`
    too, each entry costs thousands of solutions, so the intervals are computed only if `wanted`.
    """
    if wanted is False or (curve and curve.is_design):
        return Bounds()
    if curve and not (uses_constants or more_draws):
        ends = (card.model_copy(update={"life_curve": curve.drawn(score)}) for score in (-1, 1))
        low, high = (model(end, load, *others) for end in ends)
        return Bounds(np.where(np.isnan(low), 0, low), np.where(np.isnan(high), np.inf, high))
    draws, notices = draw_constants(card) if uses_constants or not curve else ({}, [])
    draws |= more_draws or {}
    if not draws and (notices or not curve):
        return Bounds(notices=notices)
    if curve:
        notices = []  # the curve, and not the constants, sets the width of the interval
    elif exact := [name for name in STRAIN_LIFE if name not in draws and getattr(card, name) is not None]:
        message = f"The card has no interval for {', '.join(exact)}, so the confidence interval is too narrow."
        notices.append(codes.CONSTANTS_TAKEN_AS_EXACT.notice(f"{message} Add the missing `intervals` to the card."))
    loads, (drawn, invalid) = np.broadcast_arrays(load, *others), _card_of_draws(card, draws, curve)
    if loads[0].size > MAX_EXACT_ENTRIES and not wanted:
        if any(np.any(other != other.flat[0]) for other in others):
            message = (
                f"Confidence intervals were left out, because {loads[0].size} entries differ in more than their "
                "amplitude. Pass intervals=True, or repeat the call for the critical entries only."
            )
            return Bounds(notices=[codes.INTERVALS_LEFT_OUT.notice(message)])
        low, high = _interpolated(card, drawn, invalid, model, loads[0], [other.flat[0] for other in others])
    else:
        low, high = _exact(drawn, invalid, model, loads)
    if np.array_equal(low, high) and np.any(np.isfinite(low) & (low > 0)):
        message = "This result has no confidence interval, because the constants that it depends on have none."
        return Bounds(notices=[codes.INTERVALS_LEFT_OUT.notice(message)])
    return Bounds(low, high, notices)


def estimate_of(card: Card, model: Model, load: FloatArray) -> Estimate:
    """The result at a single load, with its interval where it has one."""
    interval = bounds(card, model, load)
    return Estimate(value=finite(float(model(card, load))), **stored_ends(interval.low, interval.high))


def stored_ends(low: Any, high: Any) -> dict[str, float | None]:
    """The ends of one interval as plain floats, with None for an end that is missing or unbounded."""
    return {"low": finite(low) or None, "high": finite(high) or None}


def _card_of_draws(card: Card, draws: dict[str, FloatArray], curve: CurveLives | None) -> tuple[Card, BoolArray]:
    """A card whose constants are arrays, and which of its draws are invalid."""
    # A draw whose strain-life curve does not decrease gives no life, so it widens the interval at both ends.
    invalid = np.zeros(DRAWS, dtype=bool)
    for name, values in draws.items():
        invalid |= ~np.isfinite(values) | (values >= 0 if name in _EXPONENTS else values <= 0)
    constants = {name: np.where(invalid, np.nan, values) for name, values in draws.items()}
    return card.model_copy(update={**constants, "life_curve": curve and curve.drawn(_curve_scores())}), invalid


def _curve_scores() -> FloatArray:
    """Normal scores, scaled so that the ends of their interval are exactly ±1, which gives the curve's own band."""
    normal = np.random.default_rng(len(_DRAWN) + 1).standard_normal(DRAWS)
    low, high = np.quantile(normal, TAILS[0], method="lower"), np.quantile(normal, TAILS[1], method="higher")
    return normal / np.where(normal < 0, -low, high)


def _exact(drawn: Card, invalid: BoolArray, model: Model, loads: tuple[FloatArray, ...]) -> FloatArray:
    columns = [load.reshape(-1, 1) for load in loads]
    ends = np.empty((2, loads[0].size))
    for start in range(0, loads[0].size, _LOADS_PER_BATCH):
        rows = slice(start, start + _LOADS_PER_BATCH)
        with np.errstate(all="ignore"):
            results = model(drawn, *(column[rows] for column in columns))
        unknown = np.isnan(results) | invalid
        ends[0, rows] = np.quantile(np.where(unknown, 0, results), TAILS[0], axis=1, method="lower")
        ends[1, rows] = np.quantile(np.where(unknown, np.inf, results), TAILS[1], axis=1, method="higher")
    return ends.reshape(2, *loads[0].shape)


def _interpolated(
    card: Card, drawn: Card, invalid: BoolArray, model: Model, load: FloatArray, others: list[float]
) -> FloatArray:
    """Exact on a grid of loads, and interpolated as a factor on each entry's own result, which may have kinks."""
    positive = load[np.isfinite(load) & (load > 0)]
    smallest, largest = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
    # The grid is finest where the loads are largest, since those decide the life.
    grid = largest * (smallest / largest) ** (np.linspace(1, 0, _GRID_POINTS) ** 2)
    ends = _exact(drawn, invalid, model, np.broadcast_arrays(grid, *others))
    with np.errstate(all="ignore"):
        on_grid, own = model(card, grid, *others), model(card, load, *others)
        factors = np.log(np.where(np.isfinite(on_grid), ends / on_grid, 1.0))
        position = np.log(load)
        spread = np.exp([np.interp(position, np.log(grid), factor) for factor in factors])
        return np.where(np.isfinite(own), own * spread, own)
