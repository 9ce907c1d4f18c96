"""Rows of results as observations, with what a row leaves out worked out from what it gives."""

import re

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.errors import InputError
from strainfit.core.numbers import finite
from strainfit.core.physical_limits import MIN_STRESS
from strainfit.io import plausibility
from strainfit.io.tables.columns import SpecimenColumns
from strainfit.model.observation import Observation

# Rounded tables let the parts miss the whole by a little.
_ROUNDING = 1.05


def observations(columns: SpecimenColumns, modulus: float | None = None) -> list[Observation]:
    """One for each row of the table. `modulus` turns an elastic strain into the stress that a row does not give."""
    cycles, runout = columns.lives()
    total, plastic, elastic = (
        columns.values(f"{part}strain_amplitude", cycles) for part in ("", "plastic_", "elastic_")
    )
    if np.isnan(total).any():
        most, least = _extremes(columns, "strain")
        total = _filled(total, np.abs(most - least) / 2)
    _check_parts(columns, total, plastic, elastic)
    (peak, valley), moduli = _extremes(columns, "stress"), columns.values("modulus")
    stress = _filled(columns.values("stress_amplitude"), np.abs(peak - valley) / 2)
    _doubt_stresses(columns, stress, total, cycles)
    _doubt_flags(columns, cycles, runout)
    quantities = {
        "cycles": cycles,
        "strain_amplitude": _filled(total, elastic + plastic),
        "plastic_strain_amplitude": _filled(plastic, total - elastic),
        "stress_amplitude": _filled(stress, elastic * _filled(moduli, modulus or np.nan)),
        "mean_stress": _filled(columns.values("mean_stress"), (peak + valley) / 2),
        "modulus": moduli,
        "temperature": columns.values("temperature"),
        "strain_rate": columns.values("strain_rate"),
    }
    named = columns.offering("specimen")
    names = columns.table.texts(named[0]) if named else [""] * len(cycles)
    return [
        Observation(
            specimen=names[row] or f"line {line}",
            runout=bool(runout[row]),
            **{quantity: finite(values[row]) for quantity, values in quantities.items()},
        )
        for row, line in enumerate(columns.table.lines)
    ]


def _filled(values: FloatArray, fallback: FloatArray | float) -> FloatArray:
    return np.where(np.isnan(values), fallback, values)


def _extremes(columns: SpecimenColumns, quantity: str) -> tuple[FloatArray, FloatArray]:
    most, least = columns.values(f"max_{quantity}"), columns.values(f"min_{quantity}")
    highs, lows = columns.offering(f"max_{quantity}"), columns.offering(f"min_{quantity}")
    if bool(highs) != bool(lows):
        message = f"is not used, since no column gives the {'min' if highs else 'max'}imum that goes with it."
        columns.say((highs or lows)[0], "column_passed_over", message, "note")
    elif plausibility.valleys_look_unsigned(most, least):
        message = "is positive and nearly as high as the maximum. If it holds compression, give it a minus sign."
        columns.say(lows[0], "valleys_unsigned", message)
    return most, least


def _doubt_stresses(columns: SpecimenColumns, stress: FloatArray, strain: FloatArray, cycles: FloatArray) -> None:
    column = next(iter(columns.offering("stress_amplitude") or columns.offering("max_stress")), None)
    if column is None:
        return
    doubt = plausibility.secant_doubt(stress, strain, cycles)
    unlabelled = columns.unit_is_default(column)
    captioned = re.search(r"\b[kp]si\b", " ".join(columns.table.captions), re.IGNORECASE)
    if doubt == "strain":
        finding = "over the strain is above any material's modulus. Check the unit in the strain's heading."
    elif doubt == "GPa":
        finding = f"stays below {MIN_STRESS:g} MPa. Check its unit, and any mark of thousands in it."
    elif unlabelled and (doubt or captioned):
        sign = f"the table's text speaks of {captioned[0]}" if captioned else "over the strain it is a modulus in ksi"
        finding = f'has no unit and is read as MPa, though {sign}. Add "(ksi)" or "(MPa)" to its heading.'
    else:
        return
    columns.say(column, "implausible_stress", finding)


def _doubt_flags(columns: SpecimenColumns, cycles: FloatArray, runout: BoolArray) -> None:
    flags = columns.offering("runout") or columns.offering("failed")
    if flags and plausibility.runouts_look_inverted(cycles, runout):
        message = "makes runouts of the short lives and failures of the long ones. If it means the opposite, head it "
        opposite = "failed" if columns.offering("runout") else "runout"
        columns.say(flags[0], "runouts_inverted", f'{message}"{opposite}".')


def _check_parts(columns: SpecimenColumns, total: FloatArray, plastic: FloatArray, elastic: FloatArray) -> None:
    for name, part in (("plastic", plastic), ("elastic", elastic / _ROUNDING**2)):
        wrong = np.flatnonzero(part > _ROUNDING * total)
        if wrong.size:
            row = wrong[0]
            cause = f"the {name} strain amplitude is larger than the total one, {total[row]:g} mm/mm."
            remedy = "Check that each heading gives its unit, and says whether it is a range or an amplitude."
            raise InputError(cause, remedy, columns.table.path, f"line {columns.table.lines[row]}")
