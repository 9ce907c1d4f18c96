"""The full result for one strain path, and predicted against observed life for a table of tests."""

import numpy as np

from strainfit.assessment.checks import Checks
from strainfit.assessment.constants import has_torsional_constants, torsional_curve
from strainfit.assessment.intervals import stored_ends
from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.multiaxial.data_checks import check_path_file, check_shear_stress
from strainfit.assessment.multiaxial.solve import PathLives, multiaxial
from strainfit.assessment.multiaxial.torsion import TorsionFit
from strainfit.cards.model import TORSIONAL, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.core.models import Answer, Estimate, Result
from strainfit.core.numbers import finite
from strainfit.io.tables.loads import StrainPath, TestTable

_MAX_STORED_POINTS = 400
_POINTS_PER_CYCLE = 360
_PHASE = np.linspace(0, 2 * np.pi, _POINTS_PER_CYCLE, endpoint=False)


class Torsion(Result):
    """The torsional constants that were used. Their `source` is "card", "tests" or "estimated"."""

    source: str
    shear_modulus: float
    constants: dict[str, Estimate]


class PathLife(LifeAnswer):
    """`deviatoric_path` holds the components e1, e2 and e3 at up to 400 points of the path."""

    name: str
    deviatoric_amplitude: float
    hydrostatic_amplitude: float
    hydrostatic_mean: float
    alpha: float
    kappa: float | None
    torsion: Torsion
    deviatoric_path: list[tuple[float, float, float]] = []


class Prediction(Result):
    """One row of a table of tests. `ratio` is the predicted life over the observed one."""

    specimen: str
    loading: str
    strain_amplitude: float
    shear_strain_amplitude: float
    deviatoric_amplitude: float
    cycles: float | None
    low: float | None = None
    high: float | None = None
    observed_cycles: float | None = None
    runout: bool = False
    ratio: float | None = None


class Predictions(Answer):
    """The fractions refer to the `compared` tests: the failures, and the runouts that exceeded their predicted life."""

    name: str
    tests: list[Prediction]
    compared: int
    within_two: float | None
    within_three: float | None
    median_ratio: float | None
    alpha: float
    torsion: Torsion


def assess_path(card: Card, path: StrainPath, alpha: float, torsion: TorsionFit | None) -> PathLife:
    lives = multiaxial(card, **path.channels, alpha=alpha, torsion=torsion)
    stored = lives.stored()
    # The two extremes of each of the three components are kept, so that the thinned path keeps its size.
    points = lives.deviatoric_path
    kept = np.linspace(0, len(points) - 1, _MAX_STORED_POINTS - 6).astype(int)
    kept = np.unique([*kept, *points.argmin(axis=0), *points.argmax(axis=0)])
    return PathLife(
        **(stored | {"warnings": [*stored["warnings"], *path.notices, *check_path_file(card, path, points)]}),
        name=path.name,
        deviatoric_amplitude=float(lives.deviatoric_amplitude),
        hydrostatic_amplitude=float(lives.hydrostatic_amplitude),
        hydrostatic_mean=float(lives.hydrostatic_mean),
        alpha=alpha,
        kappa=finite(float(lives.kappa)),
        torsion=_torsion_used(card, torsion),
        deviatoric_path=points[kept].round(9).tolist(),
    )


def predict_tests(card: Card, tests: TestTable, alpha: float, torsion: TorsionFit | None) -> Predictions:
    """Predict each test from its amplitudes. The stress is taken to be in phase with the strain, as in the paper."""
    channels, loading = _test_paths(tests)
    lives = multiaxial(card, *channels, alpha=alpha, torsion=torsion, intervals=True, names=tests.names)
    rows = [_prediction(tests, loading[row], lives, row) for row in range(len(tests.names))]
    checks = Checks(lives.cycles, names=tests.names)
    check_shear_stress(checks, card, tests.or_zero("shear_strain"), tests.or_zero("shear_stress"))
    notices = [*lives.warnings, *checks.notices, *tests.notices]
    if runouts := tests.runout.sum():
        message = (
            f"Number of runouts: {runouts}. A runout is compared only if it exceeded its predicted life. "
            "The cycles that it reached then count as its life."
        )
        notices.append(codes.RUNOUTS_AS_BOUNDS.notice(message))
    observed = [(row, row.ratio or np.inf) for row in rows if row.observed_cycles]
    ratios = [ratio for row, ratio in observed if not row.runout or ratio < 1]
    if not ratios:
        notices.append(codes.NO_OBSERVED_LIVES.notice("No test has an observed life to compare with its prediction."))
    log_errors = np.abs(np.log(ratios))
    return Predictions(
        warnings=notices,
        name=tests.name,
        tests=rows,
        compared=len(ratios),
        within_two=np.mean(log_errors <= np.log(2)) if ratios else None,
        within_three=np.mean(log_errors <= np.log(3)) if ratios else None,
        median_ratio=finite(np.median(ratios)) if ratios else None,
        alpha=alpha,
        torsion=_torsion_used(card, torsion),
    )


def _test_paths(tests: TestTable) -> tuple[tuple[FloatArray, FloatArray, FloatArray], list[str]]:
    """The strain, shear strain and stress over one cycle, with one row per test, and each test's type of loading."""
    if "strain" not in tests.columns:
        tests.require("shear_strain")
    strain, shear, phase = (tests.or_zero(name) for name in ("strain", "shear_strain", "phase"))
    tests.refuse((strain == 0) & (shear == 0), "This test has no strain amplitude.", "Add it, or remove the row.")
    stress = tests.or_zero("stress")
    tests.refuse(
        (strain > 0) & (stress == 0),
        "This test has an axial strain but no `stress_amplitude`, which the model needs.",
        "Add the stable axial stress amplitude.",
    )
    for name in ("strain", "shear_strain"):
        stressed = tests.or_zero(name.replace("strain", "stress")) > 0
        blank = np.isnan(tests.columns.get(name, np.nan))
        tests.refuse(stressed & blank, f"This test has a stress but no `{name}_amplitude` for it.", "Add the strain.")
    shapes = np.array(tests.shapes)
    tests.refuse(~np.isin(shapes, ("", "sine", "rectangle")), "The `shape` is unknown.", "Write sine or rectangle.")
    is_rectangle = (shapes == "rectangle")[:, None]
    axial = np.where(is_rectangle, np.sign(np.sin(_PHASE)), np.sin(_PHASE))
    torsional = np.where(is_rectangle, np.sign(np.cos(_PHASE)), np.sin(_PHASE - np.radians(phase)[:, None]))
    loading = np.select(
        [shear == 0, strain == 0, is_rectangle[:, 0], phase % 180 == 0],
        ["axial", "torsion", "rectangle", "in phase"],
        "out of phase",
    )
    mean = tests.or_zero("mean_stress")[:, None]
    return (strain[:, None] * axial, shear[:, None] * torsional, mean + stress[:, None] * axial), loading.tolist()


def _prediction(tests: TestTable, loading: str, lives: PathLives, row: int) -> Prediction:
    cycles, observed = finite(lives.cycles[row]), finite(tests.or_zero("cycles")[row]) or None
    ends = {} if lives.low is None or lives.high is None else stored_ends(lives.low[row], lives.high[row])
    return Prediction(
        specimen=tests.names[row],
        loading=loading,
        strain_amplitude=tests.or_zero("strain")[row],
        shear_strain_amplitude=tests.or_zero("shear_strain")[row],
        deviatoric_amplitude=lives.deviatoric_amplitude[row],
        cycles=cycles,
        **ends,
        observed_cycles=observed,
        runout=tests.runout[row],
        ratio=cycles / observed if cycles and observed else None,
    )


def _torsion_used(card: Card, fit: TorsionFit | None) -> Torsion:
    curve = torsional_curve(card if fit is None else fit.onto(card))
    values = (curve.sigma_f, curve.b, curve.epsilon_f, curve.c)
    constants = {name: Estimate(value=float(value)) for name, value in zip(TORSIONAL, values, strict=True)}
    source = "tests" if fit else "card" if has_torsional_constants(card) else "estimated"
    return Torsion(source=source, shear_modulus=float(curve.modulus), constants=fit.constants if fit else constants)
