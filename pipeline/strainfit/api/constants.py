"""Fitting constants to a table of test results."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path

import pandas as pd
from numpy.typing import ArrayLike

from strainfit.api.options import settings_from, suggests_options
from strainfit.calibration.table import TableFit, fit_table
from strainfit.io.tables.results import read_results
from strainfit.io.tables.table import table_from_frame
from strainfit.model.material import Material, MaterialFamily
from strainfit.model.settings.calibration import CalibrationSettings, Direction, TensilePoint


@suggests_options
def fit(
    table: str | PathLike[str] | pd.DataFrame | Mapping[str, ArrayLike],
    *,
    by: str | None = None,
    units: Mapping[str, str] | None = None,
    columns: Mapping[str, str] | None = None,
    seed: int = 0,
    full: bool | None = None,
    name: str | None = None,
    family: MaterialFamily | None = None,
    modulus: float | None = None,
    poisson: float | None = None,
    yield_strength: float | None = None,
    tensile_strength: float | None = None,
    fracture_strength: float | None = None,
    reduction_of_area: float | None = None,
    criterion: str | None = None,
    regress: Direction = "life",
    min_plastic_strain: float = 0.0001,
    tensile_point: TensilePoint = "forced",
    valid_range: Sequence[float] | None = None,
    design: Mapping[str, float] | None = None,
    errors: Mapping[str, float] | None = None,
    strain_amplitudes: Sequence[float] = (),
    walker_gamma: float | None = None,
) -> TableFit:
    """Fit the strain-life and cyclic constants to a table with one row per specimen, as `strainfit fit` does.

    The options from `name` onwards are the keys of the config's sections `material` and `calibration`.

    Parameters
    ----------
    table : str, path, DataFrame or dict of arrays
        The amplitudes and the life of each specimen. A heading may include a unit, as in "Strain amplitude (%)".
    by : str, optional
        The heading of a column. The rows of each value in that column are fitted separately.
    units : dict, optional
        Units that the headings do not give, such as ``{"strain": "%"}``.
    columns : dict, optional
        Headings that are not recognised, such as ``{"cycles": "N25"}``.
    seed : int, default 0
        The seed of the confidence intervals that are found by sampling.
    full : bool, optional
        Also calculate the confidence bands, the design curve and the comparisons. The default is True without `by`.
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
    criterion : str, optional
        Selects the failure criterion in a campaign. It has no effect here, because a table has one life per specimen.
    regress : {"life", "amplitude"}, default "life"
        The dependent variable of the regressions. ASTM E739 uses life.
    min_plastic_strain : float, default 0.0001
        Smaller plastic strain amplitudes, in mm/mm, are used only in the fit of Basquin's law.
    tensile_point : {"forced", "one_more_point"}, default "forced"
        For the fits that include the tensile test: force the line through its point, or add it as a data point.
    valid_range : (float, float), optional
        The shortest and the longest life to fit, in cycles. By default all lives are fitted.
    design : dict, optional
        The `reliability` and the `confidence` of the design curve, as fractions. The default of each is 0.9.
    errors : dict, optional
        Relative errors that all specimens share, at 95 %, such as ``{"load_cell": 0.01}`` for ±1 %. The keys are
        `load_cell`, `extensometer`, `area`, `modulus` and `reduction_of_area`. The default of each is 0.
    strain_amplitudes : sequence of float, optional
        Total strain amplitudes, in mm/mm, at which to predict the life.
    walker_gamma : float, optional
        Walker's exponent, from 0 to 1, with which tests with a mean stress are converted to R = −1. By default it is
        fitted, or taken as 0.5 if the tests have only one stress ratio.

    Returns
    -------
    TableFit
        `groups` has one fit per group. Its `constants` each have a `value` and a 95 % interval from `low` to `high`.
        Do not use the constants of a fit that is `flagged`; its `warnings` give the cause. Its `life_curve` and its
        `fatigue_limit` are judged on their own evidence, and can be used whenever they are not None.

    Examples
    --------
    >>> import strainfit
    >>> (group,) = strainfit.fit("docs/examples/simulated_results.csv", modulus=205000, full=False).groups
    >>> c = group.constants["c"]
    >>> group.flagged, round(c.value, 2), round(c.low, 2), round(c.high, 2)
    (False, -0.47, -0.5, -0.44)
    >>> (point,) = group.life_curve.points([0.005])
    >>> point.design < point.cycles.low < point.cycles.value
    True
    """
    material, settings = settings_from(locals(), Material, CalibrationSettings)
    source = Path(table) if isinstance(table, str | PathLike) else table_from_frame(pd.DataFrame(table), "the table")
    results = read_results(source, by, units, columns, material.modulus)
    brief = by is not None if full is None else not full
    return fit_table(results.groups, material, settings, seed, results.notices, brief, by)
