"""Simulated campaigns with known constants: set strain amplitudes, log-normal lives and a fixed cycle limit."""

from dataclasses import dataclass

import numpy as np

from strainfit.calibration.fit import calibrate
from strainfit.laws.strain_life import StrainLife
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

MODULUS = 205_000.0
STEEL = StrainLife(MODULUS, sigma_f=1100.0, b=-0.09, epsilon_f=0.6, c=-0.58)
TRUTH = {
    "sigma_f": STEEL.sigma_f,
    "b": STEEL.b,
    "epsilon_f": STEEL.epsilon_f,
    "c": STEEL.c,
    "K": STEEL.compatible_curve().K,
    "n": STEEL.compatible_curve().n,
    "B": STEEL.B,
    "C": STEEL.C,
}
_LEVELS = {6: 3, 8: 4, 15: 5}


@dataclass(frozen=True)
class Plan:
    """`scatter` is the standard deviation of log10 life, and `stress_scatter` that of ln stress. With `own_plastic`
    the plastic strain is measured by itself; otherwise it is left to be found from the scattered stress."""

    specimens: int = 8
    limit: float = np.inf
    scatter: float = 0.15
    stress_scatter: float = 0.02
    own_plastic: bool = False
    lives: tuple[float, float] = (300.0, 200_000.0)
    levels: int | None = None
    long_scatter: float | None = None  # at the longest life, if the scatter grows

    def scatter_at(self, medians):
        return np.interp(np.log(medians), np.log(self.lives), [self.scatter, self.long_scatter or self.scatter])

    @property
    def amplitudes(self):
        levels = self.levels or _LEVELS.get(self.specimens, self.specimens)
        return np.repeat(STEEL.strain(np.geomspace(*self.lives, levels)), self.specimens // levels)

    def campaign(self, generator, amplitudes=None, prefix="S"):
        amplitudes = self.amplitudes if amplitudes is None else np.asarray(amplitudes)
        medians = STEEL.cycles(amplitudes)
        lives = medians * 10 ** (self.scatter_at(medians) * generator.standard_normal(len(medians)))
        stresses = STEEL.stress_amplitude(medians) * np.exp(self.stress_scatter * generator.standard_normal(len(lives)))
        return [
            Observation(
                specimen=f"{prefix}{index + 1:02}",
                cycles=min(life, self.limit),
                runout=life > self.limit,
                strain_amplitude=amplitude,
                stress_amplitude=stress,
                plastic_strain_amplitude=float(STEEL.plastic_strain(median)) if self.own_plastic else None,
            )
            for index, (amplitude, median, life, stress) in enumerate(
                zip(amplitudes, medians, lives, stresses, strict=True)
            )
        ]


def campaign(seed=1, **plan):
    return Plan(**plan).campaign(np.random.default_rng(seed))


def holds(estimate, truth):
    return estimate.low is not None and estimate.high is not None and estimate.low <= truth <= estimate.high


def write_table(path, groups):
    """A results table of these groups of observations, with the plain headings."""
    rows = ["campaign,specimen,strain_amplitude,stress_amplitude,cycles,runout"]
    for name, members in groups.items():
        rows += [
            f"{name},{o.specimen},{o.strain_amplitude!r},{o.stress_amplitude!r},{o.cycles!r},{o.runout:d}"
            for o in members
        ]
    path.write_text("\n".join(rows) + "\n", encoding="utf-8")
    return path


def changed(observations, **values):
    return [observation.model_copy(update=values) for observation in observations]


def with_reversed(observations, field):
    """As if one column of a table had been sorted without the others."""
    pairs = zip(observations, observations[::-1], strict=True)
    return [own.model_copy(update={field: getattr(other, field)}) for own, other in pairs]


def fitted(observations, brief=True, **settings):
    return calibrate(observations, MODULUS, CalibrationSettings(**settings), seed=0, brief=brief)


def codes(result):
    return [notice.code for notice in result.warnings]
