"""Values that no test can give, which is how a wrong unit, section or sign shows itself."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.physical_limits import (
    MAX_ELASTIC_STRAIN,
    MAX_METAL_MODULUS,
    MAX_MODULUS,
    MAX_POLYMER_STRESS,
    MAX_STRAIN,
    MAX_STRESS,
    MAX_UNLABELLED_STRAIN,
    METAL_MODULI_IN_GPA,
    MIN_STRESS,
)
from strainfit.io.plausibility import likely_strain_unit, likely_stress_unit, looks_like_ksi
from strainfit.io.records.advice import Remarks, unit_remedy
from strainfit.io.records.channels import Block, PeakLog
from strainfit.io.records.plan import ReadingPlan
from strainfit.io.records.stiffness import rough_slope

_SPIKES = 0.02
# Of the peak. Valleys that were logged without their sign leave less.
_LEAST_SWING = 0.15
_CHECK_ALL = "Check their units, the cross-section and the gauge length."


def _reach(values: FloatArray, limit: float) -> float | None:
    """The largest magnitude, if more than a few spikes pass the limit."""
    if not len(values) or -limit <= np.fmin.reduce(values) <= np.fmax.reduce(values) <= limit:
        return None
    sizes = np.abs(values)
    return (
        float(np.fmax.reduce(sizes)) if np.sum(sizes > limit) > max(_SPIKES * len(values), len(values) > 20) else None
    )


def _usual_size(values: FloatArray) -> float:
    sizes = np.sort(np.abs(values[np.isfinite(values)]))
    return float(sizes[int((1 - _SPIKES) * len(sizes))]) if len(sizes) else 0.0


class Plausibility:
    """What rests on a default unit is refused. What rests on a stated one is refused or warned of by how sure it is."""

    def __init__(self, plan: ReadingPlan, remarks: Remarks) -> None:
        self._stress = next(channel for key, channel in plan.channels.items() if key.endswith("stress"))
        self._strain = next((channel for key, channel in plan.channels.items() if key.endswith("strain")), None)
        self._remarks = remarks
        self._slope: float | None = None
        self._doubted: set[str] = set()
        self._attempts = 0

    def check_block(self, block: Block) -> None:
        self._check_sizes(block.stress, block.strain)
        # The first samples may be idle or cover only the start of loading, so the slope is judged a few times.
        if block.strain is None or self._attempts >= 3:
            return
        slope = rough_slope(block.strain, block.stress)
        self._attempts += slope is not None or len(block.stress) > 10_000
        if slope is not None:
            self._slope = slope
            self._check_slope(slope, _usual_size(block.stress))
        elif self._slope is None and np.sum(np.diff(block.strain > _usual_size(block.strain) / 2)) > 4:
            self._check_amplitude(_usual_size(block.strain), _usual_size(block.stress))

    def check_peaks(self, log: PeakLog) -> None:
        self._check_sizes(log.peak_stress, log.peak_strain)
        size, swing = _usual_size(log.peak_stress), _usual_size(log.peak_stress - log.valley_stress)
        if 0 < max(size, swing) < MIN_STRESS:
            finding = f"stays below {MIN_STRESS:g} MPa, which tires no metal. Check its unit and the cross-section."
            self._doubt("stress", f"the stress ({self._stress.describe()}) {finding}")
        elif swing < _LEAST_SWING * size and np.any(log.valley_stress > 0):
            finding = 'If they are compressive, give them a minus sign, or add "compressive" to their heading.'
            self._doubt("valleys", f"the valleys are positive, and nearly as high as the peaks. {finding}")
        if log.peak_strain is not None and log.valley_strain is not None:
            strain = _usual_size(log.peak_strain - log.valley_strain) / 2
            self._check_amplitude(strain, _usual_size(log.peak_stress - log.valley_stress) / 2)

    def _check_sizes(self, stress: FloatArray, strain: FloatArray | None) -> None:
        if size := _reach(stress, MAX_STRESS):
            cause = (
                f'The stress from column "{self._stress.column.heading}" reaches {size:.4g} MPa, which no metal bears.'
            )
            if self._stress.quantity == "force":
                raise InputError(
                    cause, f"Check the cross-section and the unit. It is read as {self._stress.describe()}."
                )
            unit = likely_stress_unit(size)
            raise InputError(cause, f"If it is in {unit}, {unit_remedy('stress', unit)}.")
        if strain is not None and (size := _reach(strain, MAX_STRAIN)):
            self._doubt_strain(f"reaches {size:.3g}, which is {100 * size:.0f} % as mm/mm", size)

    def _check_amplitude(self, strain: float, stress: float) -> None:
        # A polymer may be cycled at 5 %, but not at the stresses of a metal.
        if strain > (MAX_ELASTIC_STRAIN if stress > MAX_POLYMER_STRESS else MAX_UNLABELLED_STRAIN):
            self._doubt_strain(f"has an amplitude of {strain:.3g}, which is {100 * strain:.0f} % as mm/mm", strain)
        elif strain and stress / strain > MAX_MODULUS:
            self._check_slope(stress / strain, stress)

    def _check_slope(self, slope: float, stress: float) -> None:
        assert self._strain is not None
        both = f'columns "{self._stress.column.heading}" and "{self._strain.column.heading}"'
        unlabelled = self._stress.unit_from == "default"
        if slope < 0:
            turned = "-" + self._strain.unit.lstrip("-").replace(" ", "")
            remedy = (
                f"Put a minus before the unit of the one whose tension is negative: {unit_remedy('strain', turned)}."
            )
            raise InputError(f"Stress falls as strain rises, so {both} have opposite signs.", remedy)
        if stress / slope > MAX_ELASTIC_STRAIN:
            self._doubt_strain(f"as mm/mm gives a modulus of only {slope:.3g} MPa at {stress:.0f} MPa", stress / slope)
        elif slope > (MAX_METAL_MODULUS if self._stress.quantity == "force" else MAX_MODULUS):
            self._doubt("modulus", f"{both} give a modulus of {slope:.2g} MPa, above any metal's. {_CHECK_ALL}")
        elif unlabelled and looks_like_ksi(slope, stress):
            self._doubt_stress(slope, "ksi")
        elif unlabelled and METAL_MODULI_IN_GPA[0] < slope < METAL_MODULI_IN_GPA[1]:
            self._doubt_stress(slope, "GPa")
        elif slope < METAL_MODULI_IN_GPA[1]:
            self._doubt("modulus", f"{both} give a modulus of only {slope:.3g} MPa, which is no metal's. {_CHECK_ALL}")

    def _doubt_stress(self, slope: float, unit: str) -> None:
        self._doubt(
            "stress",
            f'column "{self._stress.column.heading}" has no unit and is read as MPa, which gives a modulus of about '
            f"{slope:.0f}: that of a metal in {unit}. If it is in {unit}, {unit_remedy('stress', unit)}.",
        )

    def _doubt_strain(self, finding: str, size: float) -> None:
        assert self._strain is not None
        strain = self._strain
        unit = likely_strain_unit(size)
        name = "per cent" if unit == "%" else unit
        if strain.unit_from != "settings" and abs(strain.scale) == 1 and strain.quantity == "strain":
            remedy = f"If it is in {name}, {unit_remedy('strain', unit)}. If it is in mm/mm, say that in the same way."
            raise InputError(f'Column "{strain.column.heading}" {finding}.', remedy)
        self._doubt("strain", f"the strain ({strain.describe()}) {finding}. Check its unit and the gauge length.")

    def _doubt(self, subject: str, text: str) -> None:
        if subject not in self._doubted:
            self._doubted.add(subject)
            self._remarks.caution(f"implausible_{subject}", text)
