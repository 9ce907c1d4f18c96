"""Torsional constants from torsion tests of thin tubes."""

import numpy as np

from strainfit.assessment.constants import shear_modulus_of
from strainfit.assessment.intervals import DRAWS
from strainfit.calibration.uncertainty.distribution import Uncertainty
from strainfit.cards.model import STRAIN_LIFE, TORSIONAL, Card
from strainfit.core.arrays import FloatArray
from strainfit.core.errors import InputError
from strainfit.core.models import Estimate, Notice, Result
from strainfit.io.tables.loads import TestTable
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

_AXIAL_NAMES = dict(zip(TORSIONAL, STRAIN_LIFE, strict=True))
_SEED = 1


class TorsionFit(Result):
    """τf', b0, γf' and c0 per reversal, with their 95 % intervals."""

    constants: dict[str, Estimate]
    specimens: list[str]
    valid_range: tuple[float, float] | None = None
    uncertainty: Uncertainty | None = None
    warnings: list[Notice] = []

    def onto(self, card: Card) -> Card:
        """The card with these constants in place of its own."""
        if card.curve == "design":
            raise InputError(
                "Torsion tests give a median curve, which cannot be combined with the design curve.",
                "Use the median curve, or leave out the torsion tests.",
            )
        values = {name: estimate.value for name, estimate in self.constants.items()}
        intervals = {name: interval for name, interval in card.intervals.items() if name not in TORSIONAL}
        return card.model_copy(update=values | {"intervals": intervals})

    def draws(self) -> dict[str, FloatArray]:
        """Monte Carlo draws of the four constants, for the confidence interval of a life."""
        if self.uncertainty is None:
            return {}
        # Shuffled, because the torsion tests are independent of the tests behind the card's draws.
        drawn, order = self.uncertainty.draws(DRAWS), np.random.default_rng(_SEED).permutation(DRAWS)
        return {name: drawn[axial][order] for name, axial in _AXIAL_NAMES.items()}


def fit_torsion(card: Card, tests: TestTable) -> TorsionFit:
    """Fit the torsional strain-life curve γa = (τf'/G)(2N)^b0 + γf'(2N)^c0 to torsion tests of thin tubes.

    The tests are fitted like axial tests, with G instead of E. Runouts count as lower bounds of the life.

    Parameters
    ----------
    card : Card
        The material, from `load_card`. It gives the shear modulus G, directly or through E and ν.
    tests : TestTable
        The tests, from `read_tests`. Only rows in pure torsion are used. They need `shear_strain_amplitude` in mm/mm,
        `shear_stress_amplitude` in MPa, and `cycles`.

    Returns
    -------
    TorsionFit
        `constants` holds `tau_f` in MPa, `b0`, `gamma_f` and `c0`, per reversal, with 95 % confidence intervals. Pass
        the fit to `multiaxial` as `torsion`, or use `onto(card)` to get a card with these constants.

    Examples
    --------
    >>> import strainfit
    >>> card = strainfit.load_card("docs/examples/aisi4340.yaml")
    >>> fit = strainfit.fit_torsion(card, strainfit.read_tests("docs/examples/simulated_tube_tests.csv"))
    >>> round(fit.constants["tau_f"].value), round(fit.constants["b0"].value, 3)
    (1021, -0.097)
    """
    from strainfit.calibration.fit import calibrate  # slow to import

    pure = ~np.any([tests.or_zero(axial) for axial in ("strain", "stress", "mean_stress")], axis=0)
    shear_strain, shear_stress, cycles = tests.require("shear_strain", "shear_stress", "cycles", rows=pure)
    observations = [
        Observation(
            specimen=tests.names[row],
            cycles=cycles[row],
            runout=tests.runout[row],
            strain_amplitude=shear_strain[row],
            stress_amplitude=shear_stress[row],
        )
        for row in np.flatnonzero(pure)
    ]
    remedy = "Add tests in pure torsion at more amplitudes, or omit the torsion tests to use estimated constants."
    if not observations:
        raise InputError("The table has no test in pure torsion.", remedy, tests.file)
    fitted = calibrate(observations, shear_modulus_of(card), CalibrationSettings(), _SEED)
    constants = {name: fitted.constants[axial] for name, axial in _AXIAL_NAMES.items()}
    if fitted.flagged or any(estimate.value is None for estimate in constants.values()):
        critical = [notice for notice in fitted.warnings if notice.severity == "critical"] or fitted.warnings
        reasons = " ".join(notice.message for notice in critical)
        raise InputError(f"The torsion tests give no usable constants. {reasons}", remedy, tests.file)
    warnings = [notice.model_copy(update={"message": f"Torsion tests: {notice.message}"}) for notice in fitted.warnings]
    return TorsionFit(
        constants=constants,
        specimens=[observation.specimen for observation in observations],
        valid_range=fitted.valid_range,
        uncertainty=fitted.uncertainty,
        warnings=[*tests.notices, *warnings],
    )
