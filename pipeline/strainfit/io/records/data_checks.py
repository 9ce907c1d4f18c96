"""Checks for physically impossible values, which show a wrong unit, cross-section or sign."""

import numpy as np

from strainfit.core import physical_limits as limits
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import records as codes
from strainfit.core.errors import InputError
from strainfit.core.numbers import three_digits
from strainfit.core.warning_type import WarningType
from strainfit.io.plausibility import likely_strain_unit, likely_stress_unit, looks_like_ksi
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.messages import FileWarnings, unit_remedy
from strainfit.io.records.plan import ReadingPlan
from strainfit.io.records.stiffness import rough_modulus

# Electrical spikes may exceed a limit: this fraction of the values, or one value among more than so many.
MAX_SPIKE_FRACTION, VALUES_FOR_ONE_SPIKE = 0.02, 20
# Of the peak stress. Valleys that were logged without their minus sign give a smaller stress range.
MIN_RANGE_FRACTION = 0.15
# The first blocks may be idle or have only the first loading, so several are checked. A block counts as checked if it
# gives a modulus or has more than this many samples.
_MAX_BLOCKS_CHECKED, _LONG_BLOCK = 3, 10_000
# A strain that crosses half its maximum more often than this is cyclic, so that maximum is an amplitude.
_MAX_MONOTONIC_CROSSINGS = 4
# After fracture the strain has no meaning. So where the load ends below the first fraction of its highest value, the
# strain is checked only until the load was last above the second.
_UNLOADED_FRACTION, _LOADED_FRACTION = 0.25, 0.8


def _excess(values: FloatArray, limit: float) -> float | None:
    """The largest magnitude, if more values exceed the limit than spikes can explain."""
    if not len(values) or -limit <= np.fmin.reduce(values) <= np.fmax.reduce(values) <= limit:
        return None
    sizes, spikes = np.abs(values), max(MAX_SPIKE_FRACTION * len(values), len(values) > VALUES_FOR_ONE_SPIKE)
    return float(np.fmax.reduce(sizes)) if np.sum(sizes > limit) > spikes else None


def _robust_max(values: FloatArray) -> float:
    """The largest magnitude apart from spikes."""
    sizes = np.sort(np.abs(values[np.isfinite(values)]))
    return float(sizes[int((1 - MAX_SPIKE_FRACTION) * len(sizes))]) if len(sizes) else 0.0


class ChannelChecks:
    """Checks one file. Impossible values are an error, and unlikely values give each kind of warning once."""

    def __init__(self, plan: ReadingPlan, warnings: FileWarnings) -> None:
        self._stress = next(channel for key, channel in plan.channels.items() if key.endswith("stress"))
        self._strain = next((channel for key, channel in plan.channels.items() if key.endswith("strain")), None)
        self._warnings = warnings
        self._has_modulus = False
        self._blocks_checked = 0
        self._highest_stress = 0.0

    def check_block(self, block: Block) -> Block:
        loaded = self._before_fracture(block.stress)
        strain = None if block.strain is None else block.strain[loaded]
        self._check_magnitudes(block.stress, strain)
        if strain is not None and len(strain) and self._blocks_checked < _MAX_BLOCKS_CHECKED:
            modulus = rough_modulus(strain, block.stress[loaded])
            self._blocks_checked += modulus is not None or len(block.stress) > _LONG_BLOCK
            if modulus is not None:
                self._has_modulus = True
                self._check_modulus(modulus, _robust_max(block.stress))
            elif not self._has_modulus and np.sum(np.diff(strain > _robust_max(strain) / 2)) > _MAX_MONOTONIC_CROSSINGS:
                self._check_amplitude(_robust_max(strain), _robust_max(block.stress))
        return block

    def check_peaks(self, log: PeakLog) -> PeakLog:
        loaded = self._before_fracture(np.fmax(np.abs(log.peak_stress), np.abs(log.valley_stress)))
        self._check_magnitudes(log.peak_stress, None if log.peak_strain is None else log.peak_strain[loaded])
        peak, stress_range = _robust_max(log.peak_stress), _robust_max(log.peak_stress - log.valley_stress)
        if 0 < max(peak, stress_range) < limits.MIN_STRESS:
            self._warn(
                codes.IMPLAUSIBLE_STRESS,
                f"The stress ({self._stress.describe()}) stays below {limits.MIN_STRESS:g} MPa, which is too low to "
                "cause fatigue in a metal. Check its unit and the cross-section.",
            )
        elif stress_range < MIN_RANGE_FRACTION * peak and np.any(log.valley_stress > 0):
            self._warn(
                codes.IMPLAUSIBLE_VALLEYS,
                "The valley stresses are positive, and nearly as high as the peak stresses. "
                'If they are compressive, give them a minus sign, or add "compressive" to their heading.',
            )
        if log.peak_strain is not None and log.valley_strain is not None:
            self._check_amplitude(_robust_max((log.peak_strain - log.valley_strain)[loaded]) / 2, stress_range / 2)
        return log

    def _before_fracture(self, stress: FloatArray) -> slice:
        self._highest_stress = max(self._highest_stress, _robust_max(stress[:: len(stress) // _LONG_BLOCK + 1]))
        if not (len(stress) and abs(stress[-1]) < _UNLOADED_FRACTION * self._highest_stress):
            return slice(None)
        return slice(np.flatnonzero(np.abs(stress) > _LOADED_FRACTION * self._highest_stress).max(initial=-1) + 1)

    def _check_magnitudes(self, stress: FloatArray, strain: FloatArray | None) -> None:
        if size := _excess(stress, limits.MAX_STRESS):
            cause = f"The stress ({self._stress.describe()}) reaches {size:.4g} MPa, which no metal can carry."
            if self._stress.quantity == "force":
                raise InputError(cause, "Check the cross-section and the unit of the force.", field="force_unit")
            unit = likely_stress_unit(size)
            raise InputError(cause, f"If it is in {unit}, {unit_remedy('stress', unit)}.", field="stress_unit")
        if strain is not None and (size := _excess(strain, limits.MAX_STRAIN)):
            self._strain_too_large(f"reaches {size:.3g} mm/mm, which would be {100 * size:.0f} %", size)

    def _check_amplitude(self, strain: float, stress: float) -> None:
        # A polymer may be cycled at 5 % strain, but not at the stresses of a metal.
        if strain > (limits.MAX_ELASTIC_STRAIN if stress > limits.MAX_POLYMER_STRESS else limits.MAX_UNLABELLED_STRAIN):
            finding = f"has an amplitude of {strain:.3g} mm/mm, which would be {100 * strain:.0f} %"
            self._strain_too_large(finding, strain)
        elif strain and stress / strain > limits.MAX_MODULUS:
            self._check_modulus(stress / strain, stress)

    def _check_modulus(self, modulus: float, stress: float) -> None:
        assert self._strain is not None
        columns = f'Columns "{self._stress.column.heading}" and "{self._strain.column.heading}"'
        highest = limits.MAX_METAL_MODULUS if self._stress.quantity == "force" else limits.MAX_MODULUS
        low_gpa, high_gpa = limits.METAL_MODULI_IN_GPA
        unit = "ksi" if looks_like_ksi(modulus, stress) else "GPa" if low_gpa < modulus < high_gpa else None
        if modulus < 0:
            negated = "-" + self._strain.unit.lstrip("-").replace(" ", "")
            raise InputError(
                f"{columns} have opposite signs: the stress falls as the strain rises.",
                "Put a minus sign before the unit of the channel that logs tension as negative. "
                f"For the strain, {unit_remedy('strain', negated)}.",
                field="strain_unit",
            )
        if stress / modulus > limits.MAX_ELASTIC_STRAIN:
            finding = f"gives a modulus of only {three_digits(modulus)} MPa, although the stress is {stress:.0f} MPa"
            self._strain_too_large(finding, stress / modulus)
        elif unit and self._stress.unit_from == "default":
            self._warn(
                codes.IMPLAUSIBLE_STRESS,
                f'Column "{self._stress.column.heading}" has no unit and is read as MPa. The modulus is then about '
                f"{modulus:.0f}, which is typical of a metal in {unit}. "
                f"If the stress is in {unit}, {unit_remedy('stress', unit)}.",
            )
        elif modulus > highest or modulus < high_gpa:
            self._warn(
                codes.IMPLAUSIBLE_MODULUS,
                f"{columns} give a modulus of {three_digits(modulus)} MPa, which is outside the range of metals. "
                "Check their units, the cross-section and the gauge length.",
            )

    def _strain_too_large(self, finding: str, size: float) -> None:
        """An error if the strain is read as mm/mm and the user did not specify that unit. Otherwise a warning."""
        strain, unit = self._strain, likely_strain_unit(size)
        assert strain is not None
        cause = f"The strain ({strain.describe()}) {finding}."
        if strain.unit_from != "settings" and abs(strain.scale) == 1 and strain.quantity == "strain":
            remedy = f"If it is in {'per cent' if unit == '%' else unit}, {unit_remedy('strain', unit)}."
            raise InputError(
                cause, f"{remedy} If it really is in mm/mm, give that unit in the same way.", field="strain_unit"
            )
        self._warn(codes.IMPLAUSIBLE_STRAIN, f"{cause} Check its unit and the gauge length.")

    def _warn(self, warning: WarningType, message: str) -> None:
        if not warning.is_in(self._warnings.notices):
            self._warnings.add(warning, message)
