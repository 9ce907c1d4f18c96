"""Records, rows, tensile tests, exclusions and lives by hand in one campaign."""

import html

import numpy as np
import pytest

from tests.workflow.campaigns import results, run, small_campaign

SHEET = """\
specimen,group,test,files,strain_amplitude,stress_amplitude,cycles,criterion,runout,exclude,life_by_hand,reason
S01,records,,S01_*,,,,,,,,
S02,records,,S02_*,,,,,,,111,Crack seen on the replica
S03,records,,S03_*,,,,,,yes,,Buckled <badly>
S04,records,,S04_*,,,,,yes,,,
S05,records,,S05_*,,,,,,,,
lost,records,,lost.csv,,,,,,yes,,Disk failed
typed,records,,,0.006,720,5000,fracture,,,,
R1,rows,,,0.01,520,900,,,,,
R2,rows,,,0.006,460,4100,,,,,
R3,rows,,,0.004,410,15000,,,,,
R4,rows,,,0.003,380,52000,,,,,
T1,pulled,tensile,tensile.csv,,,,,,,,
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    folder = small_campaign(tmp_path_factory.mktemp("kinds") / "campaign")
    (folder / "specimens.csv").write_text(SHEET, encoding="utf-8")
    stress = np.linspace(0, 900, 2000)
    curve = np.column_stack([stress / 212000 + (stress / 1200) ** 10, stress])
    np.savetxt(folder / "raw_data" / "tensile.csv", curve, delimiter=",", header="strain,stress", comments="")
    run(folder)
    return folder


@pytest.fixture(scope="module")
def groups(folder):
    return {group["name"]: group for group in results(folder)["groups"]}


def points(group, criterion):
    return {point["specimen"]: point for point in group["calibrations"][criterion]["points"]}


def test_each_fit_sees_the_specimens_that_the_sheet_gives_it(groups):
    onset, fracture = (points(groups["records"], criterion) for criterion in ("onset", "fracture"))
    assert sorted(onset) == ["S01", "S02", "S04", "S05"]
    assert sorted(fracture) == ["S01", "S02", "S04", "S05", "typed"]
    assert (onset["S02"]["cycles"], fracture["S02"]["cycles"]) == (111, 111)
    assert onset["S04"]["runout"] and not onset["S01"]["runout"]


def test_rows_alone_are_fitted_as_reported(groups):
    assert groups["rows"]["criteria"] == ["reported"]
    slope = np.polyfit(np.log([520, 460, 410, 380]), np.log([900, 4100, 15000, 52000]), 1)[0]
    assert groups["rows"]["calibrations"]["reported"]["constants"]["b"]["value"] == pytest.approx(1 / slope)


def test_a_tensile_test_fills_in_the_material(groups):
    assert groups["pulled"]["material"]["yield_strength"] == pytest.approx(1200 * 0.002**0.1, rel=0.005)


def test_the_report_shows_every_reason(folder):
    report = (folder / "reports" / "report.html").read_text(encoding="utf-8")
    for reason in ("Crack seen on the replica", "Buckled <badly>", "Disk failed"):
        assert html.escape(reason) in report
