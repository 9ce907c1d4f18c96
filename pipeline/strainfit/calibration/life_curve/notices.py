"""The warnings about a life curve, and about the lives that are asked of it."""

from collections.abc import Iterator

from strainfit.calibration.life_curve.data import MIN_FAILURES, MIN_LEVELS
from strainfit.calibration.life_curve.fit import FittedLifeCurve
from strainfit.calibration.life_curve.model import LifeCurve
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import regression as codes
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number

# A requested amplitude may be the nominal value of a tested level, which differs slightly from the measured ones.
STRAIN_RANGE_MARGIN = 0.01
# A smaller factor in life is within the scatter of most tests.
LARGE_DEPARTURE = 1.5


def curve_notices(fit: FittedLifeCurve | None) -> Iterator[Notice]:
    if fit and fit.departure:
        yield codes.CONSTANTS_DEPART_FROM_LIFE_CURVE.notice(
            f"The fitted constants give lives that differ from the life curve by up to a factor of "
            f"{format_number(fit.departure, 2)} within the tested range. The life curve follows the tests more "
            "closely, so the lives, the bands and the design curve come from it. Use it to predict life.",
            "caution" if fit.departure > LARGE_DEPARTURE else "note",
        )


def missing_curve_notice() -> Notice:
    """For total strain alone, where no regression has a warning that gives the cause."""
    return codes.NO_LIFE_CURVE.notice(
        f"The tests give no life curve. It needs at least {MIN_FAILURES} failures at {MIN_LEVELS} levels, and their "
        f"lives must clearly fall as the strain rises. {codes.NO_LIFE_CURVE.remedy}"
    )


def requested_life_notices(curve: LifeCurve | None, requested: FloatArray) -> Iterator[Notice]:
    """The warnings about the lives at the `requested` strain amplitudes."""
    if curve is None or curve.basis != "strain":
        if requested.size:
            message = "The requested lives cannot be computed, because the tests give no curve of life against strain."
            yield codes.NO_LIFE_AT_STRAIN.notice(f"{message} {codes.NO_LIFE_AT_STRAIN.remedy}")
        return
    low, high = curve.valid_amplitudes
    for amplitude in requested:
        if not (1 - STRAIN_RANGE_MARGIN) * low <= amplitude <= (1 + STRAIN_RANGE_MARGIN) * high:
            yield codes.EXTRAPOLATION.notice(
                f"The life at a strain amplitude of {amplitude:g} is extrapolated. The failed specimens were tested at "
                f"strain amplitudes from {format_number(low, 3)} to {format_number(high, 3)}."
            )
