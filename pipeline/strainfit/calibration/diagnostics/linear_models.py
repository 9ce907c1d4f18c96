"""Each law as a linear model in natural logarithms, so that the standard regression diagnostics apply."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.calibration.diagnostics.life_error import predicted_cycles
from strainfit.calibration.diagnostics.model import Law
from strainfit.calibration.life_curve.data import amplitudes_of
from strainfit.calibration.life_curve.model import Basis
from strainfit.calibration.model import Calibration
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray, IntArray, floats


@dataclass(frozen=True)
class LinearModel:
    """`response` is ln(life), or ln(stress) for the cyclic curve. `residual` is its distance from the calibration.

    `rows` are indices of the specimens. A `censored` response is a lower bound, as the life of a runout is.
    `scatter` is the relative standard deviation of each response, by which outliers are judged.
    """

    law: Law
    rows: IntArray
    levels: IntArray
    amplitude: FloatArray
    design: FloatArray
    response: FloatArray
    residual: FloatArray
    censored: BoolArray
    scatter: FloatArray

    def least_squares(self, design: FloatArray | None = None) -> tuple[FloatArray, FloatArray, int]:
        """The coefficients, the residuals and the rank of the fit, by default of the model's own design."""
        design = self.design if design is None else design
        coefficients, _, rank, _ = np.linalg.lstsq(design, self.response)
        return floats(coefficients), self.response - design @ coefficients, int(rank)

    def subset(self, kept: BoolArray) -> "LinearModel":
        return replace(self, **{name: values[kept] for name, values in vars(self).items() if name != "law"})

    def testable(self) -> "LinearModel":
        """The failures, and the runouts above their line. The true residual of such a runout is even larger."""
        failures = self.subset(~self.censored)
        if not self.censored.any() or self.censored.all():
            return failures
        line = self.design @ failures.least_squares()[0]
        return self.subset(~self.censored | (self.response > line))


def linear_models(specimens: Specimens, calibration: Calibration) -> list[LinearModel]:
    """One model for each law that has both constants and specimens."""
    models = [
        _total_curve(specimens, calibration),
        _life_line("coffin_manson", "plastic_strain", specimens, calibration),
        _life_line("basquin", "stress", specimens, calibration),
        _cyclic_curve(specimens, calibration),
    ]
    scatter = _relative_scatter(specimens, calibration)
    return [
        model if model.law == "ramberg_osgood" else replace(model, scatter=scatter[model.rows])
        for model in models
        if model is not None and len(model.rows)
    ]


def _relative_scatter(specimens: Specimens, calibration: Calibration) -> FloatArray:
    """The scatter of life at each specimen's amplitude. Without an amplitude, its own life stands for the median."""
    if (curve := calibration.life_curve) is None:
        return np.ones_like(specimens.cycles)
    amplitudes, known = amplitudes_of(specimens, curve.basis)
    return curve.scatter_at(np.where(known, curve.cycles(amplitudes), specimens.cycles)) / curve.scatter[0]


def _levels(specimens: Specimens, rows: IntArray, amplitude: FloatArray) -> IntArray:
    """The level of each row. Total strain is the controlled quantity, so it defines the levels where it is known."""
    known = specimens.strain > 0
    if not known[rows].all():
        return level_labels(amplitude)
    labels = np.zeros(len(known), dtype=np.int64)
    labels[known] = level_labels(specimens.strain[known])
    return labels[rows]


def _line(
    law: Law, specimens: Specimens, rows: IntArray, amplitude: FloatArray, response: FloatArray, residual: FloatArray
) -> LinearModel:
    """The model response = intercept + slope·ln(amplitude). Only the life of a runout is censored, not its stress."""
    design = np.vander(np.log(amplitude), 2, increasing=True)
    censored = specimens.runout[rows] & (law != "ramberg_osgood")
    levels = _levels(specimens, rows, amplitude)
    return LinearModel(law, rows, levels, amplitude, design, response, residual, censored, np.ones(len(rows)))


def _life_line(law: Law, basis: Basis, specimens: Specimens, calibration: Calibration) -> LinearModel | None:
    amplitudes, chosen = amplitudes_of(specimens, basis)
    rows, amplitude, cycles = np.flatnonzero(chosen), amplitudes[chosen], specimens.cycles[chosen]
    predicted = predicted_cycles(calibration, amplitude, basis)
    if predicted is None:
        return None
    return _line(law, specimens, rows, amplitude, np.log(cycles), np.log(cycles / predicted))


def _total_curve(specimens: Specimens, calibration: Calibration) -> LinearModel | None:
    """The curve ε = B·N^b + C·N^c, linearised about the fit.

    With `elastic` and `plastic` as fractions of ε, the derivatives of ln N with respect to ln B, b, ln C and c are
    −(elastic, elastic·ln N, plastic, plastic·ln N)/(b·elastic + c·plastic). They are the columns of the design matrix.
    """
    line = _life_line("strain_life", "strain", specimens, calibration)
    if line is None or (terms := calibration.terms("strain")) is None:
        return None
    (B, b), (_, c) = terms
    log_N = line.response - line.residual
    elastic = B * np.exp(b * log_N) / line.amplitude
    plastic = 1 - elastic
    columns = np.column_stack([elastic, elastic * log_N, plastic, plastic * log_N])
    return replace(line, design=columns / -(b * elastic + c * plastic)[:, None], response=line.residual)


def _cyclic_curve(specimens: Specimens, calibration: Calibration) -> LinearModel | None:
    K, n = calibration.value("K"), calibration.value("n")
    if K is None or n is None or K <= 0 or not 0 < n < 1:
        return None
    rows, specimens = np.flatnonzero(specimens.chosen("ramberg_osgood")), specimens.as_tested
    amplitude, response = specimens.plastic[rows], np.log(specimens.stress[rows])
    return _line("ramberg_osgood", specimens, rows, amplitude, response, response - np.log(K * amplitude**n))
