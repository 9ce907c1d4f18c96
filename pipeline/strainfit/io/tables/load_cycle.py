"""The amplitude and the mean of the stress or the strain, from any two values of the load cycle.

With the amplitude a, the mean m and the ratio R:

    max = m + a        min = m − a        R = min / max        m = a · (1 + R) / (1 − R)
"""

from dataclasses import dataclass, replace
from functools import reduce

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.io.tables import data_checks
from strainfit.io.tables.reader import TableReader

# A stated ratio agrees with the other columns if the two means differ by less than this fraction of the larger extreme.
RATIO_TOLERANCE = 0.15


@dataclass(frozen=True)
class LoadCycle:
    """The values that the table states, with NaN for the others."""

    stated_amplitude: FloatArray
    stated_mean: FloatArray
    maximum: FloatArray
    minimum: FloatArray
    ratio: FloatArray

    @property
    def amplitude(self) -> FloatArray:
        high, low, mean, factor = self.maximum, self.minimum, self.stated_mean, self._mean_per_amplitude
        with np.errstate(divide="ignore", invalid="ignore"):
            from_ratio = (high / (factor + 1), low / (factor - 1), mean / factor)
        return first_known(self.stated_amplitude, np.abs(high - low) / 2, high - mean, mean - low, *from_ratio)

    @property
    def mean(self) -> FloatArray:
        """Measured values are preferred to the ratio, which is usually nominal."""
        high, low, amplitude = self.maximum, self.minimum, self.amplitude
        from_ratio = amplitude * self._mean_per_amplitude
        return first_known(self.stated_mean, (high + low) / 2, high - amplitude, low + amplitude, from_ratio)

    @property
    def contradicts_ratio(self) -> BoolArray:
        difference = np.abs(self.mean - self.amplitude * self._mean_per_amplitude)
        return difference > RATIO_TOLERANCE * (np.abs(self.mean) + self.amplitude)

    @property
    def _mean_per_amplitude(self) -> FloatArray:
        return 2 / (1 - self.ratio) - 1  # in this form it also holds for R = −∞


def first_known(*choices: FloatArray) -> FloatArray:
    return reduce(
        lambda values, fallback: np.where(np.isfinite(values), values, fallback), (*choices, np.array(np.nan))
    )


def read_load_cycles(reader: TableReader, cycles: FloatArray, has_strain: bool) -> tuple[LoadCycle, LoadCycle]:
    """The cycles of the stress and of the strain. `has_strain` says that the table gives a part of the strain."""
    strain, stress = _stated(reader, "strain", cycles), _stated(reader, "stress", cycles)
    ratio = reader.values("ratio")
    if not np.isnan(ratio).all():
        has_strain |= bool(np.isfinite([strain.amplitude, strain.maximum]).any())
        if _is_stress_ratio(reader, ratio, stress, strain, has_strain):
            stress = replace(stress, ratio=np.where(np.isnan(stress.ratio), ratio, stress.ratio))
        else:
            strain = replace(strain, ratio=np.where(np.isnan(strain.ratio), ratio, strain.ratio))
    _check(reader, "stress", stress)
    _check(reader, "strain", strain)
    return stress, strain


def _stated(reader: TableReader, name: str, cycles: FloatArray) -> LoadCycle:
    others = (reader.values(quantity) for quantity in (f"mean_{name}", f"max_{name}", f"min_{name}", f"{name}_ratio"))
    return LoadCycle(reader.values(f"{name}_amplitude", cycles), *others)


def _is_stress_ratio(
    reader: TableReader, ratio: FloatArray, stress: LoadCycle, strain: LoadCycle, has_strain: bool
) -> bool:
    """A plain "R" belongs to the controlled quantity. Under strain control, it does not give the mean stress."""

    def confirms(cycle: LoadCycle) -> bool:
        return bool(np.isfinite(cycle.mean).any()) and not replace(cycle, ratio=ratio).contradicts_ratio.any()

    if has_strain and (reader.columns_of("stress_ratio") or confirms(strain)):
        return False
    if reader.columns_of("strain_ratio") or confirms(stress):
        return True
    column = reader.columns_of("ratio")[0]
    if has_strain and np.any(np.abs(ratio + 1) > 0):
        message = 'is read as the strain ratio, which does not give the mean stress. Name it "strain_ratio", or, if the'
        reader.warn(column, codes.RATIO_ASSUMED, f'{message} tests were load-controlled, "stress_ratio".')
    elif np.any(ratio > 1):
        message = "is read as the stress ratio. A value above 1 means that the whole cycle is in compression."
        reader.warn(column, codes.RATIO_ASSUMED, f'{message} If so, name it "stress_ratio". Otherwise remove it.')
    return not has_strain


def _check(reader: TableReader, name: str, cycle: LoadCycle) -> None:
    for row in np.flatnonzero(cycle.amplitude < 0)[:1]:
        cause = f"The values of the {name} in this row give a negative amplitude."
        remedy = "Give compressive values a minus sign. The ratio is the minimum divided by the maximum, with signs."
        raise reader.table.error(cause, remedy, row=row)
    maxima, minima = reader.columns_of(f"max_{name}"), reader.columns_of(f"min_{name}")
    ratios = reader.columns_of(f"{name}_ratio") or reader.columns_of("ratio")
    if maxima and minima:
        data_checks.check_valley_sign(reader, minima[0], cycle.maximum, cycle.minimum)
    elif (maxima or minima) and np.isnan(cycle.amplitude).all():
        message = f"is not used, because no column gives the {'min' if maxima else 'max'}imum {name} or the ratio R."
        reader.warn((maxima or minima)[0], codes.COLUMN_PASSED_OVER, message)
    if cycle.contradicts_ratio.any():
        message = (
            f"does not agree with the other columns of the {name} on these lines, and is not used there: "
            f"{reader.table.lines_text(cycle.contradicts_ratio)}. Check whether a range is headed as an amplitude, "
            "and whether this is the stress ratio or the strain ratio."
        )
        reader.warn(ratios[0], codes.RATIO_CONTRADICTED, message)
