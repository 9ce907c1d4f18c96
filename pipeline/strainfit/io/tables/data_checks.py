"""Checks of whether the columns of a table of results agree with each other."""

import re

import numpy as np

from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import tables as codes
from strainfit.core.catalogue.records import IMPLAUSIBLE_STRESS
from strainfit.core.physical_limits import MAX_MODULUS, MIN_STRESS
from strainfit.io.headings.parsing import Column
from strainfit.io.plausibility import looks_like_ksi
from strainfit.io.tables.reader import TableReader

# In a rounded table, a part of the strain can exceed the total by this factor.
ROUNDING = 1.05
# Few tests run at a stress ratio above this. Compressive peaks without their sign give a ratio near 1.
MAX_USUAL_RATIO = 0.8
# Beyond this life the strain is mostly elastic, so stress over strain is close to the modulus.
MOSTLY_ELASTIC_LIFE = 100_000


def check_strain_parts(reader: TableReader, total: FloatArray, plastic: FloatArray, elastic: FloatArray) -> None:
    # The elastic strain gets a wider margin, since it is often calculated with a nominal modulus.
    for name, part in (("plastic", plastic), ("elastic", elastic / ROUNDING**2)):
        for row in np.flatnonzero(part > ROUNDING * total)[:1]:
            cause = f"The {name} strain amplitude is larger than the total strain amplitude, {total[row]:g} mm/mm."
            remedy = "Check that each heading gives its unit, and says whether it is a range or an amplitude."
            raise reader.table.error(cause, remedy, row=row)


def check_valley_sign(reader: TableReader, column: Column, peak: FloatArray, valley: FloatArray) -> None:
    known = np.isfinite(peak - valley)
    if known.any() and np.mean(valley[known] > MAX_USUAL_RATIO * np.abs(peak[known])) > 0.5:
        message = "is positive and nearly as high as the maximum. If the values are compressive, add a minus sign."
        reader.warn(column, codes.VALLEYS_UNSIGNED, message)


def check_stress_unit(reader: TableReader, stress: FloatArray, strain: FloatArray, cycles: FloatArray) -> None:
    column = next(iter(reader.columns_of("stress_amplitude") or reader.columns_of("max_stress")), None)
    if column is None:
        return
    known = (stress > 0) & (strain > 0)
    secants = stress[known] / strain[known]
    in_text = re.search(r"\b[kp]si\b", " ".join(reader.table.captions), re.IGNORECASE)
    in_ksi = np.any(cycles[known] > MOSTLY_ELASTIC_LIFE) and looks_like_ksi(secants.max(), np.nanmax(stress))
    if np.any(stress > 0) and np.nanmax(stress) < MIN_STRESS:
        finding = f"stays below {MIN_STRESS:g} MPa. Check its unit, and check for a thousands separator."
    elif known.any() and np.median(secants) > MAX_MODULUS:
        finding = "divided by the strain is above the modulus of any material. Check the unit of the strain."
    elif reader.unit_is_default(column) and (in_ksi or in_text):
        sign = f"the table mentions {in_text[0]}" if in_text else "stress divided by strain gives a modulus in ksi"
        finding = f'has no unit and is read as MPa, but {sign}. Add "(ksi)" or "(MPa)" to its heading.'
    else:
        return
    reader.warn(column, IMPLAUSIBLE_STRESS, finding)


def check_runout_flags(reader: TableReader, cycles: FloatArray, runout: BoolArray) -> None:
    flags = reader.columns_of("runout") or reader.columns_of("failed")
    stopped, failed = (cycles[rows & np.isfinite(cycles)] for rows in (runout, ~runout))
    if flags and stopped.size > failed.size > 0 and failed.min() > np.median(stopped):
        opposite = "failed" if reader.columns_of("runout") else "runout"
        message = "marks the short lives as runouts and the long lives as failures. If it means the opposite, name it"
        reader.warn(flags[0], codes.RUNOUTS_INVERTED, f'{message} "{opposite}".')
