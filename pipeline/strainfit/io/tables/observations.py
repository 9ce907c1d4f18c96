"""Rows of results as observations. A quantity that a row leaves out is calculated from the others where possible."""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.numbers import finite
from strainfit.io.tables import data_checks
from strainfit.io.tables.reader import TableReader
from strainfit.model.observation import Observation


def observations(reader: TableReader, modulus: float | None = None) -> list[Observation]:
    """One for each row of the table. `modulus` converts an elastic strain into stress, where a row gives no stress."""
    cycles, runout = reader.lives()
    total, plastic, elastic = (
        reader.values(f"{part}strain_amplitude", cycles) for part in ("", "plastic_", "elastic_")
    )
    if np.isnan(total).any():
        maximum, minimum = _extremes(reader, "strain")
        total = _filled(total, np.abs(maximum - minimum) / 2)
    data_checks.check_strain_parts(reader, total, plastic, elastic)
    (peak, valley), moduli = _extremes(reader, "stress"), reader.values("modulus")
    stress = _filled(reader.values("stress_amplitude"), np.abs(peak - valley) / 2)
    data_checks.check_stress_unit(reader, stress, total, cycles)
    data_checks.check_runout_flags(reader, cycles, runout)
    quantities = {
        "cycles": cycles,
        "strain_amplitude": _filled(total, elastic + plastic),
        "plastic_strain_amplitude": _filled(plastic, total - elastic),
        "stress_amplitude": _filled(stress, elastic * _filled(moduli, modulus or np.nan)),
        "mean_stress": _filled(reader.values("mean_stress"), (peak + valley) / 2),
        "modulus": moduli,
        "temperature": reader.values("temperature"),
        "strain_rate": reader.values("strain_rate"),
    }
    return [
        Observation(specimen=name, runout=bool(runout[row]), **{key: finite(v[row]) for key, v in quantities.items()})
        for row, name in enumerate(reader.specimen_names())
    ]


def _filled(values: FloatArray, fallback: FloatArray | float) -> FloatArray:
    return np.where(np.isnan(values), fallback, values)


def _extremes(reader: TableReader, quantity: str) -> tuple[FloatArray, FloatArray]:
    maximum, minimum = reader.values(f"max_{quantity}"), reader.values(f"min_{quantity}")
    maxima, minima = reader.columns_of(f"max_{quantity}"), reader.columns_of(f"min_{quantity}")
    if bool(maxima) != bool(minima):
        message = f"is not used, because no column gives the {'min' if maxima else 'max'}imum {quantity}."
        reader.warn((maxima or minima)[0], codes.COLUMN_PASSED_OVER, message)
    elif minima:
        data_checks.check_valley_sign(reader, minima[0], maximum, minimum)
    return maximum, minimum
