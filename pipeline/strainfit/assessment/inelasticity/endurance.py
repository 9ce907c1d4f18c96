"""Life against inelastic strain and against stress, from high-cycle tests whose loops were measured."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

import numpy as np

from strainfit.assessment.inelasticity.loops import SHAPE_FACTOR, loop_energy
from strainfit.assessment.lives import LifeAnswer
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.catalogue.regression import OUTSIDE_VALID_RANGE
from strainfit.core.errors import InputError
from strainfit.core.models import Estimate, Notice, Result
from strainfit.core.numbers import finite, format_number
from strainfit.io.tables.loads import TestTable

if TYPE_CHECKING:
    from strainfit.calibration.regression.line import Line

_SEED = 1


class LifeLine(Result):
    """measure = coefficient·N^exponent, with N in cycles. `scatter` is the standard deviation of log10 N about it."""

    coefficient: Estimate
    exponent: Estimate
    scatter: float


class LoopTest(Result):
    specimen: str
    stress_amplitude: float
    inelastic_strain: float
    loop_energy: float
    cycles: float
    runout: bool


class Endurance(LifeAnswer):
    """`lines` are keyed by inelastic_strain, stress_amplitude and loop_energy.

    `cycles` and `elastic_limit` are the life and the stress amplitude at the stated `inelastic_strain`.
    """

    name: str
    inelastic_strain: float
    elastic_limit: Estimate
    lines: dict[str, LifeLine]
    tests: list[LoopTest]


def assess_endurance(tests: TestTable, inelastic_strain: float, shape_factor: float = SHAPE_FACTOR) -> Endurance:
    stress_column = "shear_stress" if "stress" not in tests.columns and "shear_stress" in tests.columns else "stress"
    stress, width, cycles = tests.require(stress_column, "inelastic_strain", "cycles")
    energy = loop_energy(stress, width, shape_factor)
    measures = {"inelastic_strain": width, "stress_amplitude": stress, "loop_energy": energy}
    lines = {name: _line(tests, cycles, values, tests.runout) for name, values in measures.items()}
    by_width, curve = lines["inelastic_strain"], _line(tests, width, stress, np.zeros_like(tests.runout))
    log_width = float(np.log(inelastic_strain))
    with np.errstate(over="ignore"):
        life = np.exp(by_width.height + by_width.slope * (log_width - by_width.uncertainty.pivot))
        low, high = np.exp(by_width.height_limits(log_width))
    return Endurance(
        warnings=[*tests.notices, *_check_lines(lines, curve, width, inelastic_strain)],
        cycles=finite(life),
        low=finite(low),
        high=finite(high),
        name=tests.name,
        inelastic_strain=inelastic_strain,
        elastic_limit=curve.amplitude_estimate(inelastic_strain),
        lines={
            name: LifeLine(
                coefficient=line.amplitude_estimate(),
                exponent=line.exponent_estimate(),
                scatter=line.uncertainty.scatter / np.log(10),
            )
            for name, line in lines.items()
        },
        tests=[
            LoopTest(**dict(zip(LoopTest.model_fields, row, strict=True)))
            for row in zip(tests.names, stress, width, energy, cycles, tests.runout.tolist(), strict=True)
        ],
    )


def _line(tests: TestTable, response: FloatArray, measure: FloatArray, runout: BoolArray) -> "Line":
    from strainfit.calibration.regression.line import fit_line  # slow to import

    line = fit_line(tests.names, np.log(response), np.log(measure), runout, "life", _SEED)
    if line is None:
        remedy = "Give at least three failed specimens, at different amplitudes."
        raise InputError("No regression line can be fitted to these tests.", remedy, tests.file)
    return line


def _check_lines(lines: dict[str, "Line"], curve: "Line", width: FloatArray, stated: float) -> Iterator[Notice]:
    if not (lines["inelastic_strain"].has_slope and lines["inelastic_strain"].slope < 0):
        yield codes.LIFE_DOES_NOT_FALL.notice(
            "These tests do not show that life decreases with inelastic strain. Do not use the predicted life."
        )
    if not (curve.has_slope and curve.slope > 0):
        yield codes.WIDTH_DOES_NOT_RISE.notice(
            "These tests do not show that the loop width increases with stress. Do not use the elastic limit."
        )
    if not width.min() <= stated <= width.max():
        span = f"{format_number(width.min(), 2)} to {format_number(width.max(), 2)}"
        yield OUTSIDE_VALID_RANGE.notice(
            f"The results at an inelastic strain of {stated:g} are extrapolations. The tests cover {span}.", "caution"
        )
