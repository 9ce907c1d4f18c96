"""Rows of results as observations, with what a row leaves out worked out from what it gives."""

import numpy as np

from strainfit.campaign.columns import SpecimenColumns
from strainfit.campaign.observation import Observation
from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.numbers import finite

# Rounded tables let the parts miss the whole by a little.
_ROUNDING = 1.05


def observations(columns: SpecimenColumns, modulus: float | None = None) -> list[Observation]:
    """One for each row of the table. `modulus` turns an elastic strain into the stress that a row does not give."""
    cycles, runout = columns.lives()
    total, plastic, elastic = (
        columns.values(f"{part}strain_amplitude", cycles) for part in ("", "plastic_", "elastic_")
    )
    _check_parts(columns, total, plastic, elastic)
    peak, valley, moduli = (columns.values(quantity) for quantity in ("max_stress", "min_stress", "modulus"))
    stress = _filled(columns.values("stress_amplitude"), np.abs(peak - valley) / 2)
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


def _check_parts(columns: SpecimenColumns, total: FloatArray, plastic: FloatArray, elastic: FloatArray) -> None:
    for name, part in (("plastic", plastic), ("elastic", elastic / _ROUNDING**2)):
        wrong = np.flatnonzero(part > _ROUNDING * total)
        if wrong.size:
            row = wrong[0]
            cause = f"the {name} strain amplitude is larger than the total one, {total[row]:g} mm/mm."
            mend = "Check that each heading gives its unit, and says whether it is a range or an amplitude."
            raise InputError(cause, mend, columns.table.path, f"line {columns.table.lines[row]}")
