"""Rows of results as observations. A quantity that a row leaves out is calculated from the others where possible."""

from dataclasses import replace

import numpy as np

from strainfit.core.numbers import finite
from strainfit.io.tables import data_checks
from strainfit.io.tables.load_cycle import first_known, read_load_cycles
from strainfit.io.tables.reader import TableReader
from strainfit.model.observation import Observation


def observations(reader: TableReader, modulus: float | None = None) -> list[Observation]:
    """One for each row of the table. `modulus` converts an elastic strain into stress, where a row gives no stress."""
    cycles, runout = reader.lives()
    plastic, elastic = (reader.values(f"{part}_strain_amplitude", cycles) for part in ("plastic", "elastic"))
    stress, strain = read_load_cycles(reader, cycles, has_strain=bool(np.isfinite([plastic, elastic]).any()))
    total, moduli = strain.amplitude, reader.values("modulus")
    data_checks.check_strain_parts(reader, total, plastic, elastic)
    data_checks.check_stress_unit(reader, stress.amplitude, total, cycles)
    data_checks.check_runout_flags(reader, cycles, runout)
    from_elastic = (elastic * moduli, elastic * (modulus or np.nan))
    stress = replace(stress, stated_amplitude=first_known(stress.amplitude, *from_elastic))
    quantities = {
        "cycles": cycles,
        "strain_amplitude": first_known(total, elastic + plastic),
        "plastic_strain_amplitude": first_known(plastic, total - elastic),
        "stress_amplitude": stress.amplitude,
        "mean_stress": stress.mean,
        "mean_strain": strain.mean,
        "stress_ratio": np.where(stress.contradicts_ratio, np.nan, stress.ratio),
        "strain_ratio": np.where(strain.contradicts_ratio, np.nan, strain.ratio),
        "modulus": moduli,
        "temperature": reader.values("temperature"),
        "strain_rate": reader.values("strain_rate"),
    }
    return [
        Observation(specimen=name, runout=bool(runout[row]), **{key: finite(v[row]) for key, v in quantities.items()})
        for row, name in enumerate(reader.specimen_names())
    ]
