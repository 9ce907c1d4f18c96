"""The 95 % interval of a life, from draws of the card's constants."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from statistics import NormalDist

import numpy as np

from strainfit.cards.model import STRAIN_LIFE, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate, Notice
from strainfit.core.numbers import finite

# A life, or any positive result, from a card whose constants may be arrays of draws and from arrays of loads.
Model = Callable[..., FloatArray]

DRAWS = 4000
_EXPONENTS = ("b", "c", "b0", "c0")
_DRAWN = ("modulus", "sigma_f", "epsilon_f", "K", "n", "tau_f", "gamma_f", *_EXPONENTS)
_Z = NormalDist().inv_cdf(0.975)
_ROUNDING = 1e-3
_MOST_EXACT = 200
_GRID = 96
_AT_ONCE = 25


@dataclass(frozen=True)
class Bounds:
    """`low` is 0, or `high` is infinite, where the constants leave that side open."""

    low: FloatArray | None = None
    high: FloatArray | None = None
    notices: list[Notice] = field(default_factory=list)


def draw_constants(card: Card) -> tuple[dict[str, FloatArray], list[Notice]]:
    """Joint draws where the card has them, and independent ones for constants that have only an interval."""
    joint = _joint_draws(card)
    draws = {name: joint[name] for name in _DRAWN if name in joint and getattr(card, name) is not None}
    if strangers := [name for name, values in draws.items() if not _is_central(getattr(card, name), values)]:
        message = (
            f"The card's `uncertainty` does not belong to its {', '.join(strangers)}, so there is no interval. "
            "After changing a constant by hand, remove `uncertainty` and `intervals`."
        )
        return {}, [Notice(code="uncertainty_does_not_fit", message=message)]
    separate = {
        name: _draw_within(name, getattr(card, name), interval)
        for name, interval in card.intervals.items()
        if name in _DRAWN and name not in draws and None not in (getattr(card, name), interval.low, interval.high)
    }
    if not separate:
        return draws, []
    message = (
        f"The card gives separate intervals for {', '.join(separate)} and not their correlations, so they were taken "
        "as independent. A fitted coefficient and its exponent offset each other, so inside the tested range the true "
        "interval is usually much narrower."
    )
    return draws | separate, [Notice(code="independent_intervals", message=message, severity="note")]


def _joint_draws(card: Card) -> dict[str, FloatArray]:
    if card.uncertainty is None:
        return {}
    draws = card.uncertainty.draws(DRAWS)
    # A stated error of E moves the fitted constants with it.
    if any(shift.modulus for shift in card.uncertainty.shifts):
        modulus = card.uncertainty.joint_draws(DRAWS).modulus
        return draws if modulus is None else draws | {"modulus": modulus}
    return draws


def _is_central(value: float, draws: FloatArray) -> bool:
    low, high = np.quantile(draws, [0.1, 0.9])
    return bool(low - _ROUNDING * abs(value) <= value <= high + _ROUNDING * abs(value))


def _draw_within(name: str, value: float, interval: Estimate) -> FloatArray:
    """Normal on each side of the value; in the logarithm for a constant that is positive by nature."""
    normal = np.random.default_rng(_DRAWN.index(name)).standard_normal(DRAWS) / _Z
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
) -> Bounds:
    """The interval of `model(card, load, *others)` at each entry, where the card has intervals.

    Many entries that differ in `load` alone are interpolated. Many that differ otherwise too cost thousands of
    solutions each, and get intervals only if `wanted`.
    """
    if wanted is False:
        return Bounds()
    draws, notices = draw_constants(card)
    draws |= more_draws or {}
    if not draws:
        return Bounds(notices=notices)
    if exact := [name for name in STRAIN_LIFE if name not in draws]:
        message = (
            f"The card has no interval for {', '.join(exact)}. They count as exact, so the interval is too narrow."
        )
        notices.append(Notice(code="constants_taken_as_exact", message=message))
    loads = np.broadcast_arrays(load, *others)
    if loads[0].size > _MOST_EXACT and not wanted:
        if any(np.any(other != other.flat[0]) for other in others):
            message = (
                f"Intervals were left out, since {loads[0].size} entries differ in more than their amplitude. "
                "Pass intervals=True, or ask again for the critical entries."
            )
            return Bounds(notices=[Notice(code="intervals_left_out", message=message, severity="note")])
        low, high = _interpolated(card, draws, model, loads[0], [other.flat[0] for other in others])
    else:
        low, high = _exact(card, draws, model, loads)
    if np.array_equal(low, high) and np.any(np.isfinite(low) & (low > 0)):
        message = "The constants behind this result have no intervals, so neither has it."
        return Bounds(notices=[Notice(code="intervals_left_out", message=message, severity="note")])
    return Bounds(low, high, notices)


def estimate_of(card: Card, model: Model, load: FloatArray) -> Estimate:
    """The result at a single load, with its interval where it has one."""
    value, spread = float(model(card, load)), bounds(card, model, load)
    if spread.low is None or spread.high is None:
        return Estimate(value=finite(value))
    return Estimate(value=finite(value), **stored_ends(float(spread.low), float(spread.high)))


def stored_ends(low: float | None, high: float | None) -> dict[str, float | None]:
    """An interval's ends, with None for one that is open."""
    return {"low": finite(low) or None, "high": finite(high) or None}


def _exact(card: Card, draws: dict[str, FloatArray], model: Model, loads: tuple[FloatArray, ...]) -> FloatArray:
    # A draw whose curve does not fall has no life, so it counts against both ends.
    meaningless = np.zeros(DRAWS, dtype=bool)
    for name, values in draws.items():
        meaningless |= ~np.isfinite(values) | (values >= 0 if name in _EXPONENTS else values <= 0)
    drawn = card.model_copy(update={name: np.where(meaningless, np.nan, values) for name, values in draws.items()})
    columns = [load.reshape(-1, 1) for load in loads]
    ends = np.empty((2, loads[0].size))
    for start in range(0, loads[0].size, _AT_ONCE):
        rows = slice(start, start + _AT_ONCE)
        with np.errstate(all="ignore"):
            results = model(drawn, *(column[rows] for column in columns))
        unknown = np.isnan(results) | meaningless
        ends[0, rows] = np.quantile(np.where(unknown, 0, results), 0.025, axis=1, method="lower")
        ends[1, rows] = np.quantile(np.where(unknown, np.inf, results), 0.975, axis=1, method="higher")
    return ends.reshape(2, *loads[0].shape)


def _interpolated(
    card: Card, draws: dict[str, FloatArray], model: Model, load: FloatArray, others: list[float]
) -> FloatArray:
    """Exact on a grid of loads, and interpolated as a factor on each entry's own result, which may have kinks."""
    positive = load[np.isfinite(load) & (load > 0)]
    smallest, largest = (positive.min(), positive.max()) if positive.size else (1.0, 1.0)
    # The grid is closest where the loads are largest, since those decide the life.
    grid = largest * (smallest / largest) ** (np.linspace(1, 0, _GRID) ** 2)
    ends = _exact(card, draws, model, np.broadcast_arrays(grid, *others))
    with np.errstate(all="ignore"):
        on_grid, own = model(card, grid, *others), model(card, load, *others)
        factors = np.log(np.where(np.isfinite(on_grid), ends / on_grid, 1.0))
        position = np.log(load)
        spread = np.exp([np.interp(position, np.log(grid), factor) for factor in factors])
        return np.where(np.isfinite(own), own * spread, own)


def open_ends(low: float | None, high: float | None) -> list[Notice]:
    """Why an end of one life's interval is missing."""
    if low != 0 and high != np.inf:
        return []
    message = "The card's constants are too uncertain to bound this result on both sides, so an end is left open."
    return [Notice(code="open_interval", message=message)]
