"""Every public table with one row per test is fitted as it is."""

import pandas as pd
import pytest

from strainfit.io.tables.results import read_results

# For each table: its column of lives, the cycles in one count, and the column and value that mark a runout.
TABLES = {
    "al7075_mean_stress": ("cycles", 1, "runout", 1),
    "cma2022_strain_life": ("cycles", 1, "runout", 1),
    "e739": ("cycles", 1, None, None),
    "inconel_runouts": ("cycles", 1, "event", "Censored"),
    "real_series": ("cycles", 1, "runout", 1),
    "s460n_axial_torsion": ("cycles", 1, None, None),
    "sae1045": ("cycles", 1, None, None),
    "sae1137": ("reversals", 0.5, None, None),
    "sn_pylife_30": ("Cycles N [-]", 1, "Comment", "RunOut"),
    "sn_pylife_40": ("cycles", 1, "runout", 1),
    "sn_steel_wire": ("cycles", 1, "runout", 1),
    "sn_superalloy": ("cycles", 1, "runout", 1),
}


@pytest.mark.parametrize("name", TABLES)
def test_a_public_table_is_read_and_fitted_as_it_is(reference_data, strainfit, name):
    path, (lives, scale, flag, runout) = reference_data / "tables" / f"{name}.csv", TABLES[name]
    frame = pd.read_csv(path)
    axial = frame[frame["shear_strain_amp"] == 0] if "shear_strain_amp" in frame else frame
    rows = read_results(path).groups["all"]
    assert [row.cycles for row in rows] == pytest.approx(list(axial[lives] * scale))
    assert [row.runout for row in rows] == (list(axial[flag] == runout) if flag else [False] * len(axial))
    assert len(strainfit.json("fit", path)["groups"]) == 1


def test_the_mean_stresses_of_7075_are_read(reference_data):
    path = reference_data / "tables" / "al7075_mean_stress.csv"
    assert [row.mean_stress for row in read_results(path).groups["all"]] == list(pd.read_csv(path)["mean_stress"])
