"""Evaluating the test of one specimen, from files or from arrays."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Literal

import pandas as pd
from numpy.typing import ArrayLike
from pydantic import PositiveFloat

from strainfit.api.options import settings_from, suggests_options
from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.io.settings import ReadingSettings
from strainfit.model.material import Material, MaterialFamily, Modulus
from strainfit.model.settings.reduction import DEFAULT_CRITERIA, ReductionSettings
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.tensile.model import Tensile
from strainfit.workflow.specimen import reduce_files
from strainfit.workflow.tensile import evaluate_file

Data = str | PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike]


class _FatigueOptions(Settings):
    modulus: Modulus | None = None
    strain_amplitude: PositiveFloat | None = None


class _TensileOptions(Settings):
    fracture_area: PositiveFloat | None = None


@suggests_options
def reduce(
    *data: Data,
    modulus: float | None = None,
    strain_amplitude: float | None = None,
    area: float | None = None,
    diameter: float | None = None,
    width: float | None = None,
    thickness: float | None = None,
    gauge_length: float | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    tension: Literal["positive", "negative"] | None = None,
    true_measures: bool | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    criteria: Sequence[str] = DEFAULT_CRITERIA,
    plastic_strain: Literal["difference", "loop_width"] = "difference",
    measures: Literal["engineering", "true"] = "engineering",
    control: Literal["strain", "load"] | None = None,
) -> ReducedSpecimen:
    """Find the lives and the stable hysteresis loops of one fatigue test, as `strainfit reduce` does.

    The options from `area` onwards are the keys of the config's sections `reading` and `reduction`. An option for
    reading overrides the header of a file. Without it, the value is taken from the file or detected.

    Parameters
    ----------
    *data : str, path, DataFrame or dict of arrays
        The records and peak logs of the test. A heading may include a unit, as in "Force (kN)".
    modulus : float, optional
        Young's modulus, in MPa. By default it is measured from the hysteresis loops.
    strain_amplitude : float, optional
        The strain amplitude, in mm/mm, for data that has no strain channel.
    area, diameter, width, thickness : float, optional
        The cross-section, to convert force to stress: an area in mm², or a diameter, or a width and a thickness in mm.
    gauge_length : float, optional
        The gauge length in mm, to convert extension to strain.
    columns : dict, optional
        The heading of each channel that is not recognised, such as ``{"strain": "Extensometer"}``.
    units : dict, optional
        The unit of each channel whose heading has none, such as ``{"strain": "%"}``.
    tension : {"positive", "negative"}, optional
        The sign of tension in the data.
    true_measures : bool, optional
        Whether the data holds true stress and strain, not engineering values.
    encoding : str, optional
        The encoding of a text file, such as "cp1252".
    decimal : {".", ","}, optional
        The decimal mark of a text file.
    sheet : str, optional
        The sheet of a workbook, or the group of a TDMS file.
    criteria : sequence of str, default ("onset", "asymmetry_1", "asymmetry_20", "load_drop_25", "fracture")
        The failure criteria. The number in a name is a threshold in per cent, and can be changed.
    plastic_strain : {"difference", "loop_width"}, default "difference"
        The plastic strain amplitude is either εa − σa/E, or half the width of the hysteresis loop.
    measures : {"engineering", "true"}, default "engineering"
        The kind of stress and strain in the results.
    control : {"strain", "load"}, optional
        The control mode of the test. By default it is detected.

    Returns
    -------
    ReducedSpecimen
        `summary` has the life and the stable loop under each criterion, and the `warnings`. `table` has one row per
        cycle, and `loops` has a selection of the measured hysteresis loops.

    Examples
    --------
    >>> import strainfit
    >>> onset = strainfit.reduce("raw_data/S01_record.csv", criteria=["onset"]).summary.lives["onset"]
    >>> onset.status, onset.cycles, round(onset.stable.stress_amplitude)
    ('detected', 150, 856)
    """
    given, reading, reduction = settings_from(locals(), _FatigueOptions, ReadingSettings, ReductionSettings)
    with _as_files(data) as paths:
        return reduce_files(paths, reading, reduction, given.modulus, given.strain_amplitude)


@suggests_options
def tensile(
    data: Data,
    *,
    fracture_area: float | None = None,
    area: float | None = None,
    diameter: float | None = None,
    width: float | None = None,
    thickness: float | None = None,
    gauge_length: float | None = None,
    columns: Mapping[str, str] | None = None,
    units: Mapping[str, str] | None = None,
    tension: Literal["positive", "negative"] | None = None,
    true_measures: bool | None = None,
    encoding: str | None = None,
    decimal: Literal[".", ","] | None = None,
    sheet: str | None = None,
    name: str | None = None,
    family: MaterialFamily | None = None,
    modulus: float | None = None,
    poisson: float | None = None,
    yield_strength: float | None = None,
    tensile_strength: float | None = None,
    fracture_strength: float | None = None,
    reduction_of_area: float | None = None,
) -> Tensile:
    """Evaluate a tensile test, and estimate the strain-life constants from it, as `strainfit tensile` does.

    The options from `area` onwards are the keys of the config's sections `reading` and `material`. In the estimates, a
    material property that is given here is used instead of the measured one.

    Parameters
    ----------
    data : str, path, DataFrame or dict of arrays
        The stress-strain curve. A heading may include a unit, as in "Force (kN)".
    fracture_area : float, optional
        The cross-section after fracture, in mm², for the reduction of area and the true fracture strength.
    area, diameter, width, thickness, gauge_length : float, optional
        The initial cross-section and gauge length, in mm² and mm. See `reduce`.
    columns, units, tension, true_measures, encoding, decimal, sheet : optional
        How the data is read. See `reduce`.
    name : str, optional
        The name of the material.
    family : {"steel", "aluminium", "titanium", "nickel", "cast_iron", "other"}, optional
        The family of the metal. Some estimates from tensile properties need it.
    modulus, poisson : float, optional
        Young's modulus in MPa, and Poisson's ratio.
    yield_strength, tensile_strength, fracture_strength : float, optional
        Rp0.2, Rm and the true fracture strength, in MPa.
    reduction_of_area : float, optional
        Z, as a fraction.

    Returns
    -------
    Tensile
        `modulus`, `yield_strength`, `tensile_strength` and the values at fracture, in MPa and mm/mm, with `warnings`.
        `estimates` has the strain-life constants that are estimated from them.

    Examples
    --------
    >>> import strainfit
    >>> import numpy as np
    >>> stress = np.linspace(0, 900, 3000)
    >>> result = strainfit.tensile({"strain": stress / 200000 + (stress / 1200) ** 10, "stress": stress})
    >>> round(result.yield_strength)
    645
    """
    from strainfit.calibration.estimates.from_tensile import with_estimates

    fracture, reading, material = settings_from(locals(), _TensileOptions, ReadingSettings, Material)
    with _as_files([data]) as (path,):
        return with_estimates(evaluate_file(path, reading, fracture.fracture_area), material)


@contextmanager
def _as_files(data: Sequence[Data]) -> Iterator[list[Path]]:
    """Write arrays to temporary files, so that their headings, units and signs get the same checks as a file's."""
    if not data:
        raise InputError("No data was given.", "Pass a file, a DataFrame or a dict of arrays.")
    with TemporaryDirectory(prefix="strainfit-", ignore_cleanup_errors=True) as scratch:
        names = {Path(scratch, f"data{number}.parquet"): f"data {number}" for number in range(1, len(data) + 1)}
        try:
            yield [_as_file(part, path) for part, path in zip(data, names, strict=True)]
        except InputError as error:
            if error.file and Path(error.file) in names:
                raise InputError(error.cause, error.remedy, names[Path(error.file)], error.place) from None
            raise


def _as_file(data: Data, scratch: Path) -> Path:
    if isinstance(data, str | PathLike):
        return Path(data)
    try:
        frame = pd.DataFrame(data).rename(columns=str)
        frame.reset_index(drop=frame.index.name is None).to_parquet(scratch)
    except (ValueError, TypeError) as error:
        raise InputError(f"This is not a table ({error}).", "Give numeric columns of equal length.", scratch) from None
    return scratch
