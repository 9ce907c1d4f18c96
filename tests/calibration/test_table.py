"""A table with several groups."""

import pytest

from strainfit.calibration.table import fit_table
from strainfit.model.material import Material
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, campaign, changed, codes, fitted


@pytest.mark.filterwarnings("ignore::RuntimeWarning")
def test_a_group_that_overflows_does_not_stop_the_others():
    tests = campaign()
    groups = {"mistyped": [*changed(tests[:1], cycles=1e308), *tests[1:]], "good": tests}
    mistyped, good = fit_table(groups, Material(modulus=MODULUS), CalibrationSettings(), seed=0, brief=True).groups
    assert (codes(mistyped), mistyped.flagged) == (["fit_failed"], True)
    assert (good.constants, good.flagged) == (fitted(tests).constants, False)
