"""What a run records of each specimen, and what the laboratory states, in the results, the tables and the report."""

import csv
import math

import numpy as np
import pytest
from pypdf import PdfReader

from strainfit import load_results
from strainfit.core.catalogue.campaign import CRACK_OUTSIDE_GAUGE, FRACTURE_LOCATION_UNCLEAR
from strainfit.report.document import ReportTable, as_cell
from strainfit.report.sections import conditions, laboratory
from strainfit.results.descriptions import with_descriptions
from strainfit.workflow.start import read_plan
from strainfit.workflow.steps.calibrate import calibrate, gather
from strainfit.workflow.steps.reduce import evaluate
from tests.workflow.campaigns import ROOT, reductions, replace_in, run

SHEET = """specimen,files,diameter,gauge_length,strain_amplitude,cycles,strain_ratio,runout,fracture_location,waveform
config,force.csv,,,,,,,shoulder,
header,stress.csv,,,,,,yes,thread,
sheet,force.csv,5,25,,,,,B,ramp
row,,6,,0.01,500,0.1,,inside,
"""


@pytest.fixture(scope="module")
def group(tmp_path_factory):
    """One record of 20 kN and 0 to 0.1 mm, under the dimensions of three sources, and a row of results."""
    folder, time = tmp_path_factory.mktemp("sources"), np.arange(1600) / 20
    wave = np.sin(np.pi * time)
    columns = np.column_stack([time, 20 * wave, 0.05 + 0.05 * wave])
    headings = {"force": "Force (kN),Extensometer (mm)", "stress": "Stress (ksi),Strain (%)"}
    for name, heading in headings.items():
        header = "Width: 4 mm\nThickness: 2 mm\n" * (name == "stress") + f"Time (s),{heading}"
        np.savetxt(folder / f"{name}.csv", columns, "%.6f", ",", header=header, comments="")
    (folder / "specimens.csv").write_text(SHEET)
    (folder / "config.yaml").write_text("reading: {area: 100, gauge_length: 50}\nreduction: {criteria: [fracture]}")
    plan = read_plan(folder, folder / "reports")
    with pytest.MonkeyPatch.context() as patch:
        patch.chdir(folder)
        found = {name: evaluate(task) for name, task in plan.specimens.items()}
    (members,) = plan.groups.values()
    data = gather(members, {name: pair[0] for name, pair in found.items()}, lambda name: found[name][1])
    return with_descriptions(calibrate(data, 0), members)


def test_the_area_that_gave_the_stress_is_recorded_with_its_source(group):
    config, stress, row, sheet = group.specimens
    for specimen, source, area, length in ((config, "config", 100, 50), (sheet, "sheet", math.pi * 5**2 / 4, 25)):
        geometry = specimen.geometry
        assert (geometry.area, geometry.area_source, geometry.area_used) == (pytest.approx(area), source, True)
        assert (geometry.gauge_length, geometry.gauge_length_source) == (length, source) and geometry.gauge_length_used
        assert specimen.first_cycle.peak_stress == pytest.approx(20_000 / area, rel=1e-3)
        assert specimen.first_cycle.peak_strain == pytest.approx(0.1 / length, rel=1e-3)
        assert (specimen.strain_ratio, specimen.stress_ratio) == pytest.approx((0, -1), abs=1e-3)
    assert not stress.geometry.area_used and not stress.geometry.gauge_length_used
    assert (row.geometry.diameter, row.geometry.area_source, row.strain_ratio) == (6, "sheet", 0.1)
    assert (config.waveform.shape, sheet.waveform.shape) == ("sine", "ramp")
    assert sheet.waveform.frequency == pytest.approx(0.5)


def test_a_crack_outside_the_gauge_length_is_a_caution_until_the_user_acts(group):
    codes = CRACK_OUTSIDE_GAUGE.code, FRACTURE_LOCATION_UNCLEAR.code
    found = {s.name: [(n.code, n.severity) for n in s.warnings if n.code in codes] for s in group.specimens}
    assert found == {
        "config": [("crack_outside_gauge", "caution")],
        "header": [("crack_outside_gauge", "note")],
        "row": [],
        "sheet": [("fracture_location_unclear", "note")],
    }
    assert all(specimen.used for specimen in group.specimens)


def test_the_report_says_where_each_stress_comes_from(group):
    table = next(part for part in conditions.parts(group) if isinstance(part, ReportTable))
    rows = [[as_cell(cell).text.replace("\xa0", " ") for cell in row[:4]] for row in table.rows]
    assert rows[1][3] == "stress column"
    assert (rows[3], table.rows[3][2].detail) == (["sheet", "Ø 5", "19.63", "force / area"], "specimen sheet")


def test_results_of_release_1_0_get_no_invented_entry():
    results = load_results(ROOT / "tests" / "formats" / "1" / "results.json")
    assert not laboratory.section(results).parts
    tables = [part for part in conditions.parts(results.groups[0]) if isinstance(part, ReportTable)]
    assert tables and not {"Area (mm²)", "Waveform", "Cycle"} & {heading for each in tables for heading in each.header}


def test_edited_descriptions_reach_every_output_and_repeat_no_fit(campaign):
    before, reports = reductions(campaign), campaign / "reports"
    replace_in(campaign / "specimens.csv", "2025-03-03,simulated,inside", "1 March 2025,<b>Frame</b> #2,outside")
    stated = "report: {method: Procedure 7, authorised_by: Head of testing, statements: Only the items tested.}"
    replace_in(campaign / "config.yaml", "poisson: 0.3}", f"poisson: 0.3, condition: Annealed twice}}\n{stated}")
    assert "warnings on these specimens: S01" in run(campaign).stdout
    log = (reports / ".work" / "snakemake.log").read_text(encoding="utf-8")
    assert "rule collect_results" in log and "rule fit_" not in log and "rule plot_fits" not in log
    assert reductions(campaign) == before
    row = next(csv.DictReader((reports / "specimens.csv").read_text(encoding="utf-8-sig").splitlines()))
    expected = {"test_date": "2025-03-01", "diameter": "8", "area_source": "file", "waveform": "triangular"}
    assert row | expected == row and (row["first_cycle"], row["warnings"]) == ("1", "crack_outside_gauge")
    html = (reports / "report.html").read_text(encoding="utf-8")
    pdf = " ".join(word for page in PdfReader(reports / "report.pdf").pages for word in page.extract_text().split())
    for text in (
        "Procedure 7",
        "Head of testing",
        "Only the items tested.",
        "Annealed twice",
        "2025-03-01 to 2025-03-07",
    ):
        assert text in html and text in pdf
    assert "&lt;b&gt;Frame&lt;/b&gt; #2" in html and "<b>Frame</b>" in pdf and "crack_outside_gauge" in pdf
