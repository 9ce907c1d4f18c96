"""One specimen's test, from its files or from arrays."""

from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from os import PathLike
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike
from pydantic import PositiveFloat

from strainfit.api.options import sections
from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.io.settings import ReadingSettings
from strainfit.model.material import Material, Modulus
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.model import ReducedSpecimen
from strainfit.reduction.tensile.model import Tensile
from strainfit.workflow.specimen import reduce_files
from strainfit.workflow.tensile import evaluate_file

Data = str | PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike]


class _Fatigue(Settings):
    modulus: Modulus | None = None
    strain_amplitude: PositiveFloat | None = None


class _Fracture(Settings):
    fracture_area: PositiveFloat | None = None


def reduce(*data: Data, **options: Any) -> ReducedSpecimen:
    """One specimen's lives and stable loops (`.summary`), cycles (`.table`) and loops (`.loops`).

    Each of `data` is a file, a DataFrame or a dict of arrays, and holds a record or a peak log. The options are
    `modulus`, `strain_amplitude`, and the keys of the config's sections `reading` and `reduction`.
    """
    known, reading, reduction = sections(options, _Fatigue, ReadingSettings, ReductionSettings)
    with _as_files(data) as paths:
        return reduce_files(paths, reading, reduction, known.modulus, known.strain_amplitude)


def tensile(data: Data, **options: Any) -> Tensile:
    """E, Rp0.2, Rm and the values at fracture, with the strain-life constants that they suggest (`.estimates`).

    The options are `fracture_area`, and the keys of the config's sections `reading` and `material`.
    """
    from strainfit.calibration.estimates.from_tensile import with_estimates

    fracture, reading, material = sections(options, _Fracture, ReadingSettings, Material)
    with _as_files([data]) as (path,):
        return with_estimates(evaluate_file(path, reading, fracture.fracture_area), material)


@contextmanager
def _as_files(data: Sequence[Data]) -> Iterator[list[Path]]:
    """Arrays go the way of files, so that their headings, units and signs get the same checks."""
    if not data:
        raise InputError("There is nothing to read.", "Pass a file, a DataFrame or a dict of arrays.")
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
        raise InputError(f"this is no table ({error}).", "Give columns of numbers of one length.", scratch) from None
    return scratch
