"""Which further tests would bring the design curve closest to the median one."""

from dataclasses import dataclass, replace

import numpy as np
from scipy.special import nctdtrit, ndtr, ndtri, poch

from strainfit.calibration.design.bands import log_lives_and_limits
from strainfit.calibration.model import LifePoint, NextTest, NextTests
from strainfit.calibration.regression.censored import bound_weight
from strainfit.calibration.regression.power_laws import Lines
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.numbers import format_number
from strainfit.laws.strain_life import StrainLife
from strainfit.model.settings.calibration import CalibrationSettings, DesignSettings

_OPTIONS = 9
_PLANNED = 3


@dataclass(frozen=True)
class _Plan:
    """Tests at their median log lives, with the weight that each has in the elastic and in the plastic line."""

    lives: FloatArray
    weights: FloatArray
    freedom: float

    def plus(self, life: float, weights: FloatArray, chance_of_failure: float) -> "_Plan":
        return replace(
            self,
            lives=np.append(self.lives, life),
            weights=np.column_stack([self.weights, weights]),
            freedom=self.freedom + chance_of_failure,
        )

    @property
    def expected_scatter(self) -> float:
        """The mean of the estimated scatter over the true one. Few tests understate it, so further ones raise it."""
        return float(poch(self.freedom / 2, 0.5) / np.sqrt(self.freedom / 2))

    def tolerance_factor(self, lives: FloatArray, elastic_share: FloatArray, design: DesignSettings) -> float:
        """The mean over `lives` of the gap between median and design curve, in standard deviations."""
        rows = np.column_stack([np.ones_like(self.lives), self.lives])
        wanted = np.column_stack([np.ones_like(lives), lives])
        influence = sum(
            share[:, None] * (wanted @ np.linalg.pinv(rows * np.sqrt(weights)[:, None]))
            for share, weights in zip((elastic_share, 1 - elastic_share), self.weights, strict=True)
        )
        error = np.linalg.norm(influence, axis=1)
        return float(np.mean(error * nctdtrit(self.freedom, ndtri(design.reliability) / error, design.confidence)))


def advise(
    curve: StrainLife,
    band: list[LifePoint],
    scatter: float,
    lines: Lines,
    specimens: Specimens,
    settings: CalibrationSettings,
) -> NextTests | None:
    """Within the tested strains only, where the laws are known to hold. A likely runout counts for less."""
    lives, limits = log_lives_and_limits(band)
    gap = float(np.mean(lives - limits))
    tested = specimens.with_life(settings) & (specimens.strain > 0)
    if not 1e-3 < gap < 50:
        return None
    weights = [dict(zip(lines[law].specimens, lines[law].weights, strict=True)) for law in ("basquin", "coffin_manson")]
    plan = _Plan(
        np.log(curve.cycles(specimens.strain[tested])),
        floats([[line.get(name, 0.0) for name in specimens.named(tested)] for line in weights]),
        lines["coffin_manson"].uncertainty.freedom,
    )
    elastic, plastic = curve.b * curve.elastic_strain(np.exp(lives)), curve.c * curve.plastic_strain(np.exp(lives))
    shape = (lives, elastic / (elastic + plastic), settings.design)
    today, understated = plan.tolerance_factor(*shape), plan.expected_scatter

    longest = np.argmax(np.where(tested, specimens.cycles, 0))
    stopped_at = np.log(specimens.cycles[longest]) if specimens.runout[longest] else np.inf
    failed = tested & ~specimens.runout
    amplitudes = np.geomspace(specimens.strain[failed].max(), specimens.strain[failed].min(), _OPTIONS)

    def after(plan: _Plan, amplitude: float) -> tuple[NextTest, _Plan]:
        cycles = float(curve.cycles(amplitude))
        room = np.minimum((stopped_at - np.log(cycles)) / scatter, 10)
        weight = ndtr(room) + ndtr(-room) * bound_weight(room)
        is_plastic = curve.plastic_strain(cycles) >= settings.min_plastic_strain
        longer = plan.plus(np.log(cycles), weight * floats([1, float(is_plastic)]), ndtr(room))
        left = gap - scatter * (today - longer.tolerance_factor(*shape) * longer.expected_scatter / understated)
        return NextTest(
            strain_amplitude=amplitude, cycles=cycles, margin=np.exp(left), narrowing=1 - left / gap
        ), longer

    if not np.isfinite(today):
        return None
    options = [after(plan, amplitude)[0] for amplitude in amplitudes]
    steps = []
    for _ in range(_PLANNED):
        step, plan = min((after(plan, amplitude) for amplitude in amplitudes), key=lambda trial: trial[0].margin)
        steps.append(step)
    statement = _statement(np.exp(gap), steps, settings.design.label)
    return NextTests(margin=np.exp(gap), options=options, plan=steps, statement=statement)


def _statement(margin: float, steps: list[NextTest], label: str) -> str:
    first, second, third = (format_number(100 * step.strain_amplitude, 3) for step in steps)
    now, next_margin, last = (format_number(value, 3) for value in (margin, steps[0].margin, steps[-1].margin))
    return (
        f"The {label} design curve lies on average a factor of {now} in life below the median. One more test at a "
        f"strain amplitude of {first} % is expected to bring that to {next_margin}, and two further ones at {second} % "
        f"and {third} % to {last}."
    )
