import numpy as np
import pytest

from strainfit.io.settings import ReadingSettings
from strainfit.workflow.tensile import evaluate_file
from tests.reduction.tensile.curves import METALS


@pytest.mark.parametrize("true", [False, True])
def test_true_strain_under_a_plain_heading_is_suspected(tmp_path, true):
    strain, stress = METALS["austenitic"].curve(2000)
    columns = (
        [1000 * strain, 100 * np.log1p(strain), stress * (1 + strain)]
        if true
        else [1000 * strain, 100 * strain, stress]
    )
    path = tmp_path / "T1.csv"
    np.savetxt(path, np.transpose(columns), "%.5f", ",", header="Time (s),Strain (%),Stress (MPa)", comments="")
    codes = {notice.code for notice in evaluate_file(path, ReadingSettings()).warnings}
    assert ("true_measures_suspected" in codes) == true
