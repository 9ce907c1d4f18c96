"""Young's modulus from the elastic parts of a record: the first loading and the start of each unloading."""

from dataclasses import dataclass

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.reduction.averages import known, robust_mean, scatter
from strainfit.reduction.loops import starts_unloaded
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.table import CycleTable

# Shares of the first peak. Some metals bend early, so the lower window stands where it is clean enough.
_FIRST_LOADING = ((0.05, 0.25), (0.1, 0.5))
_CLEAN = 0.005
_FEWEST_POINTS = 5
_FEW_BRANCHES = 5
_PRECISE = 0.025
_USELESS = 0.15
_DISAGREES = 0.12


@dataclass(frozen=True)
class MeasuredModulus:
    """`error` is the relative standard error. `at_first_loading` is given where that is clearly another value."""

    value: float
    error: float
    at_first_loading: float | None = None


def measure_modulus(table: CycleTable, first_loop: Samples | None, until: float) -> MeasuredModulus | None:
    """From the branches up to cycle `until`, which is to lie before any crack."""
    compliance = np.empty(0)
    if table.unloading_modulus is not None:
        compliance = known(1 / table.unloading_modulus[table.cycle <= max(until, table.cycle[0])])
    loading = _first_loading(first_loop)
    if loading is not None and len(compliance) < 2:
        return loading
    mean = robust_mean(compliance)
    if not mean > 0:
        return loading
    error = scatter(compliance) / np.sqrt(len(compliance)) / mean
    if not error < _USELESS:
        return loading
    differs = loading is not None and abs(loading.value * mean - 1) > _DISAGREES + 3 * loading.error
    if loading is not None:
        # Plastic strain lowers the unloading modulus, so among few branches a clean first loading counts for half.
        weight = 0.5 if len(compliance) < _FEW_BRANCHES and loading.error < _PRECISE else 1 / (len(compliance) + 1)
        mean += weight * (1 / loading.value - mean)
    return MeasuredModulus(1 / mean, error, loading.value if loading and differs else None)


def _first_loading(loop: Samples | None) -> MeasuredModulus | None:
    if loop is None or loop.strain is None or not starts_unloaded(loop):
        return None
    lower, wider = (_slope_within(loop.stress, loop.strain, window) for window in _FIRST_LOADING)
    return lower if lower and lower.error < _CLEAN else wider


def _slope_within(stress: FloatArray, strain: FloatArray, window: tuple[float, float]) -> MeasuredModulus | None:
    low, high = (share * stress.max() for share in window)
    end = int(np.argmax(stress > high))
    if not end or stress[:end].min() < -2 * low:
        return None
    elastic = np.flatnonzero((stress[:end] > low) & np.isfinite(strain[:end]))
    stress, strain = stress[elastic], strain[elastic]
    if len(stress) < _FEWEST_POINTS or np.ptp(stress) == 0:
        return None
    (slope, _), covariance = np.polyfit(stress, strain, 1, cov=True)
    error = np.sqrt(covariance[0, 0])
    return MeasuredModulus(1 / slope, error / slope) if error < _USELESS * slope else None


def choose_modulus(
    given: float | None, measured: MeasuredModulus | None, has_loops: bool
) -> tuple[float | None, list[Notice]]:
    if given is not None:
        if measured is None or abs(given / measured.value - 1) <= _DISAGREES + 2 * measured.error:
            return given, []
        message = (
            f"The modulus given is {given:.0f} MPa, but the elastic branches of the record have {measured.value:.0f}. "
            "The given one was used. Check it, the cross-section and the extensometer."
        )
        return given, [Notice(code="modulus_disagrees", message=message)]
    if measured is None:
        cause = "the loops have too few clean samples on their elastic branches" if has_loops else "no loop shows it"
        message = (
            f"The modulus is unknown, since {cause}, so the strain cannot be split into elastic and plastic parts. "
            "Give it with --modulus, or `modulus` in config.yaml."
        )
        return None, [Notice(code="no_modulus", message=message)]
    message = f"The modulus, {measured.value:.0f} MPa, was measured on the elastic branches of the record."
    if measured.at_first_loading:
        message += f" The first loading alone gives {measured.at_first_loading:.0f} MPa: give the value that you trust."
        return measured.value, [Notice(code="modulus_uncertain", message=message)]
    if measured.error <= _PRECISE:
        return measured.value, [Notice(code="modulus_measured", message=message, severity="note")]
    message += f" It is uncertain by about {2 * measured.error:.0%}: give a better value if you have one."
    return measured.value, [Notice(code="modulus_uncertain", message=message)]
