"""A simulated campaign of one material at three temperatures. The hottest group has only a life curve."""

import re

from tests.calibration.campaigns import campaign
from tests.workflow.campaigns import results, run

CONFIG = """
simulated: true
material: {name: Steel, modulus: 205000, poisson: 0.3, tensile_strength: 700}
chaboche: {enabled: false}
cards: {formats: [calculix, nastran], material_id: 11}
assessment: {groups: [T950], life: [{strain_amplitude: 0.004}], damage: [{history: history.csv}]}
"""


def test_the_groups_fit_into_one_model_and_share_a_temperature_dependent_card(tmp_path):
    rows = ["specimen,group,temperature,strain_amplitude,stress_amplitude,cycles"]
    for temperature, stress_of in {20: lambda s: s, 550: lambda s: 0.7 * s, 950: lambda s: 200 - s / 100}.items():
        rows += [
            f"{temperature}{o.specimen},T{temperature},{temperature},{o.strain_amplitude:.5f},"
            f"{stress_of(o.stress_amplitude):.1f},{o.cycles:.0f}"
            for o in campaign(temperature, lives=(300, 30_000))
        ]
    (tmp_path / "specimens.csv").write_text("\n".join(rows) + "\n", encoding="utf-8")
    (tmp_path / "history.csv").write_text("strain\n0.006\n-0.006\n0.004\n-0.004\n", encoding="utf-8")
    (tmp_path / "config.yaml").write_text(CONFIG, encoding="utf-8")
    run(tmp_path)

    folder, (cold, warm, hot) = tmp_path / "reports" / "cards", results(tmp_path)["groups"]
    entries = [(folder / f"T{each}.nastran.bdf").read_text(encoding="ascii") for each in (20, 550, 950)]
    assert [re.search(r"^MATFTG +(\d\d)", text, re.M)[1] for text in entries] == ["11", "12", "13"]
    shared = cold["cards"]["files"][-1]
    assert shared == warm["cards"]["files"][-1] and shared not in hot["cards"]["files"]
    assert "*ELASTIC\n205000.0, 0.3, 20.0\n205000.0, 0.3, 550.0\n" in (folder / shared["name"]).read_text("ascii")
    assert shared["name"] in (tmp_path / "reports" / "report.html").read_text(encoding="utf-8")
    assert hot["verdict"]["calibration"] is None
    assert hot["assessment"]["life"][0]["cycles"] > hot["assessment"]["damage"][0]["blocks"] > 0
