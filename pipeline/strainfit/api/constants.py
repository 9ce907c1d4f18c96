"""From a table of results to constants."""

from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import pandas as pd
from numpy.typing import ArrayLike

from strainfit.api.options import sections
from strainfit.calibration.table import TableFit, fit_table
from strainfit.io.tables.results import read_results
from strainfit.io.tables.table import read_table, table_from_frame
from strainfit.model.material import Material
from strainfit.model.settings.calibration import CalibrationSettings


def fit(
    table: str | PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike],
    *,
    by: str | None = None,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    seed: int = 0,
    full: bool | None = None,
    **options: Any,
) -> TableFit:
    """The constants of a table with one row a specimen, for each value of the column `by` if one is named.

    The options are the keys of the config's sections `material` and `calibration`. `full` adds bands, the design curve
    and the comparisons, and is the default without `by`.
    """
    material, settings = sections(options, Material, CalibrationSettings)
    source = (
        read_table(Path(table))
        if isinstance(table, str | PathLike)
        else table_from_frame(pd.DataFrame(table), "the table")
    )
    results = read_results(source, by, units, columns, material.modulus)
    brief = by is not None if full is None else not full
    return fit_table(results.groups, material, settings, seed, results.notices, brief, by)
