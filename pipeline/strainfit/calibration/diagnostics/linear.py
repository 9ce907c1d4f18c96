"""Each law as a linear model in natural logarithms, on which the classical tests can be run."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.calibration.diagnostics.life_error import amplitudes_of, predicted_cycles
from strainfit.calibration.diagnostics.model import Basis, Law
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray, IntArray
from strainfit.model.settings.calibration import CalibrationSettings


@dataclass(frozen=True)
class LinearModel:
    """`response` is the log of life, or for the cyclic curve of stress, and `residual` its distance from the fit.

    `rows` index the specimens. A `bound` is a response that is only known to be at least this.
    """

    law: Law
    rows: IntArray
    levels: IntArray
    amplitude: FloatArray
    design: FloatArray
    response: FloatArray
    residual: FloatArray
    bound: BoolArray

    def only(self, kept: BoolArray) -> "LinearModel":
        arrays = {name: values[kept] for name, values in vars(self).items() if name != "law"}
        return replace(self, **arrays)

    def testable(self) -> "LinearModel":
        """The failures, and each runout that outlasted their line: it lies at least that far off."""
        if not self.bound.any() or self.bound.all():
            return self.only(~self.bound)
        failures = self.only(~self.bound)
        line = self.design @ np.linalg.lstsq(failures.design, failures.response)[0]
        return self.only(~self.bound | (self.response > line))


def linear_models(specimens: Specimens, calibration: Calibration, settings: CalibrationSettings) -> list[LinearModel]:
    """One for each law that the calibration has and the specimens can test."""
    models = [
        _total_curve(specimens, calibration, settings),
        _life_line("coffin_manson", "plastic_strain", specimens, calibration, settings),
        _life_line("basquin", "stress", specimens, calibration, settings),
        _cyclic_curve(specimens, calibration, settings),
    ]
    return [model for model in models if model is not None and len(model.rows)]


def _levels(specimens: Specimens, rows: IntArray, amplitude: FloatArray) -> IntArray:
    """Levels are those of the controlled, total strain, numbered alike for every law."""
    known = specimens.strain > 0
    if not known[rows].all():
        return level_labels(amplitude)
    labels = np.zeros(len(known), dtype=np.int64)
    labels[known] = level_labels(specimens.strain[known])
    return labels[rows]


def _straight(amplitude: FloatArray) -> FloatArray:
    return np.vander(np.log(amplitude), 2, increasing=True)


def _life_line(
    law: Law, basis: Basis, specimens: Specimens, calibration: Calibration, settings: CalibrationSettings
) -> LinearModel | None:
    amplitudes, chosen = amplitudes_of(specimens, basis, settings)
    rows, amplitude, cycles = np.flatnonzero(chosen), amplitudes[chosen], specimens.cycles[chosen]
    predicted = predicted_cycles(calibration, amplitude, basis)
    if predicted is None:
        return None
    levels, residual = _levels(specimens, rows, amplitude), np.log(cycles / predicted)
    return LinearModel(
        law, rows, levels, amplitude, _straight(amplitude), np.log(cycles), residual, specimens.runout[rows]
    )


def _total_curve(specimens: Specimens, calibration: Calibration, settings: CalibrationSettings) -> LinearModel | None:
    """Linearised about the fit: the design holds the change of log life with each of the four constants."""
    line = _life_line("strain_life", "strain", specimens, calibration, settings)
    B, b, c = (calibration.value(name) for name in ("B", "b", "c"))
    if line is None or B is None or b is None or c is None:
        return None
    life = line.response - line.residual
    elastic = B * np.exp(b * life) / line.amplitude
    plastic = 1 - elastic
    design = np.column_stack([elastic, elastic * life, plastic, plastic * life]) / -(b * elastic + c * plastic)[:, None]
    return replace(line, design=design, response=line.residual)


def _cyclic_curve(specimens: Specimens, calibration: Calibration, settings: CalibrationSettings) -> LinearModel | None:
    K, n = calibration.value("K"), calibration.value("n")
    if K is None or n is None or K <= 0 or not 0 < n < 1:
        return None
    rows = np.flatnonzero(specimens.chosen("ramberg_osgood", settings))
    amplitude, response = specimens.plastic[rows], np.log(specimens.stress[rows])
    residual = response - np.log(K * amplitude**n)
    levels, bound = _levels(specimens, rows, amplitude), np.zeros(len(rows), dtype=bool)
    return LinearModel("ramberg_osgood", rows, levels, amplitude, _straight(amplitude), response, residual, bound)
