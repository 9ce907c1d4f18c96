"""Simulated tests of the steel 30CrNiMo8, from the constants and observations of Janković (2001)."""

from dataclasses import dataclass, replace
from itertools import cycle, islice

import numpy as np

from strainfit.laws.strain_life import StrainLife
from strainfit.simulation.record import History

MODULUS = 212_000.0
STRAIN_LIFE = StrainLife.per_cycle(MODULUS, B=0.0055, b=-0.062, C=0.85, c=-0.8)
CYCLIC_CURVE = STRAIN_LIFE.compatible_curve()

# A campaign with few specimens uses the first of these amplitudes. The last specimen is always the runout.
AMPLITUDES = (0.02, 0.0038, 0.008, 0.005, 0.012, 0.0032)
RUNOUT_AMPLITUDE = 0.0025
RUNOUT_CYCLES = 100_000

# The life to a 1 % drop of the peak exceeds the onset N_A by these fractions, at the lowest and the highest amplitude.
_DELAYS = (0.14, 0.28)
# The paper does not give the following values. They are typical of a quenched and tempered steel.
LIFE_SCATTER = 0.08
_STRENGTH_SCATTER = 0.003
_PEAK_SCATTER = 0.0006
_EARLY_SOFTENING = 0.16
_STEADY_SOFTENING = 0.02
_CRACK_GROWTH = 1.2
_FINAL_DROP = 0.5
_CYCLES_AFTER_FRACTURE = 3


@dataclass(frozen=True)
class SteelTest:
    """One specimen. `strength` is its K' relative to the steel's. `onset` is N_A, even if the test stops earlier."""

    name: str
    strain_amplitude: float
    onset: float
    strength: float
    seed: tuple[int, int]

    @property
    def runout(self) -> bool:
        return self.onset >= RUNOUT_CYCLES

    @property
    def cycles(self) -> int:
        """The last cycle that carries load."""
        return min(int(self.life(100 * _FINAL_DROP)), RUNOUT_CYCLES)

    def life(self, percent: float) -> float:
        """The cycle at which the crack has lowered the tensile peak by `percent`."""
        return float(self.onset + self._delay * np.log1p(percent * np.expm1(_CRACK_GROWTH)) / _CRACK_GROWTH)

    def history(self) -> History:
        """The steel softens, and passes through its cyclic curve at half of N_A. The crack grows exponentially."""
        broke = self.cycles < RUNOUT_CYCLES
        number = np.arange(1.0, self.cycles + 1 + broke * _CYCLES_AFTER_FRACTURE)
        age = number / min(self.onset, RUNOUT_CYCLES)
        softening = _EARLY_SOFTENING * np.exp(-age / 0.05) + _STEADY_SOFTENING * (0.5 - age)
        curve = replace(CYCLIC_CURVE, K=CYCLIC_CURVE.K * self.strength * (1 + softening))
        amplitude = curve.stress(self.strain_amplitude)
        crack = np.expm1(_CRACK_GROWTH * np.maximum(number - self.onset, 0) / self._delay) / np.expm1(_CRACK_GROWTH)
        intact = np.where(number <= self.cycles, 1 - crack / 100, 0.002)
        peak, valley = amplitude * np.random.default_rng(self.seed).normal(1, _PEAK_SCATTER, (2, len(number)))
        strain = np.full(len(number), self.strain_amplitude)
        stiffness = MODULUS * np.maximum(intact, 1 - _FINAL_DROP)
        return History(peak * intact, -valley, strain, -strain, MODULUS, float(CYCLIC_CURVE.n), stiffness)

    @property
    def _delay(self) -> float:
        """The cycles from the onset to a 1 % drop of the peak."""
        extremes = np.log([min(AMPLITUDES), max(AMPLITUDES)])
        return self.onset * float(np.interp(np.log(self.strain_amplitude), extremes, _DELAYS))


def plan_tests(specimens: int, seed: int, life_scatter: float = LIFE_SCATTER) -> list[SteelTest]:
    """Lives are log-normal at each amplitude, with `life_scatter` the standard deviation of log10 N_A."""
    amplitudes = [*sorted(islice(cycle(AMPLITUDES), specimens - 1), reverse=True), RUNOUT_AMPLITUDE]
    deviates = np.random.default_rng(seed).standard_normal((specimens, 2))
    return [
        SteelTest(
            name=f"S{number:0{max(len(str(specimens)), 2)}}",
            strain_amplitude=amplitude,
            onset=float(STRAIN_LIFE.cycles(amplitude) * 10 ** (life_scatter * life)),
            strength=float(np.exp(_STRENGTH_SCATTER * strength)),
            seed=(seed, number),
        )
        for number, (amplitude, (life, strength)) in enumerate(zip(amplitudes, deviates, strict=True), start=1)
    ]
