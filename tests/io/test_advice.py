"""Where headings are not known, the advice names only columns that fit, and following it gives the right result."""

import re
import shlex

import numpy as np
import pytest

from strainfit.io.tables.results import read_results


def advised_flags(message):
    return shlex.split(re.search(r"`(--column [^`]*)`", message)[1])


@pytest.mark.parametrize(
    "headings",
    [
        "Cycle,sigma slope (GPa),sigmaT (MPa),sigmaC (MPa)",
        "Cycle,Stress k (GPa),Stress Zug (MPa),Druck (MPa)",
        "Cycle,Kanal 1 (GPa),Kanal 2 (MPa),Kanal 3 (MPa)",
        "Cycle,E (GPa),Max stress (MPa),Other (MPa)",
    ],
)
def test_the_peak_and_the_valley_are_suggested_and_not_the_modulus(tmp_path, strainfit, headings):
    rows = "".join(f"{cycle},{40 - cycle / 10},{250 + cycle / 100},{-240 - cycle / 100}\n" for cycle in range(1, 41))
    (log := tmp_path / "peaks.csv").write_text(f"{headings}\n{rows}")
    flags = advised_flags(strainfit.refusal("reduce", log))
    assert "GPa" not in str(flags)
    stable = strainfit.json("reduce", log, *flags)["lives"]["fracture"]["stable"]
    assert stable["stress_amplitude"] == pytest.approx(245.2, abs=0.2)


def test_the_channels_of_a_record_are_suggested_by_unit_and_values(tmp_path, strainfit):
    time = np.arange(200) / 20
    wave = np.sin(2 * np.pi * time)
    columns = [time, 600 + wave, 200 + wave, 0 * wave, 0.2 * wave, 400 * wave]
    header = "Uhr,A (°C),B (GPa),C (MPa),D (%),F1 (MPa)"
    np.savetxt(
        record := tmp_path / "record.csv",
        np.column_stack(columns),
        delimiter=",",
        header=header,
        comments="",
        encoding="utf-8",
    )
    flags = advised_flags(strainfit.refusal("reduce", record))
    assert flags == ["--column", "stress=F1 (MPa)"]
    assert advised_flags(strainfit("check", record, *flags).stdout.replace("\n", " ")) == ["--column", "strain=D (%)"]


def test_a_table_gets_advice_and_takes_positions(tmp_path, strainfit):
    rows = "1,a,200,0.9,12.5,800\n2,a,205,0.5,12.4,6000\n3,a,198,0.3,12.6,>90000\n"
    (table := tmp_path / "table.csv").write_text(f"Lp,Seria,Y (GPa),Odkszt (%),Baza (mm),Trwalosc\n{rows}")
    flags = re.findall(r"\((--column) (\w+=\d)\)", strainfit.refusal("fit", table))
    assert [choice for _, choice in flags] == ["cycles=6", "strain_amplitude=4"]
    groups = read_results(table, by="2", columns=dict(choice.split("=") for _, choice in flags)).groups
    assert [(row.strain_amplitude, row.cycles) for row in groups["a"]][1] == (0.005, 6000)


def test_a_table_without_headings_is_read_by_positions(tmp_path):
    (table := tmp_path / "table.csv").write_text("500,900\n400,12000\n300,210000\n")
    rows = read_results(table, columns={"stress_amplitude": "1", "cycles": "2"}).groups["all"]
    assert [(row.stress_amplitude, row.cycles) for row in rows] == [(500, 900), (400, 12000), (300, 210000)]


@pytest.mark.parametrize(
    ("heading", "cells", "advice"),
    [
        ("Przerwana", "0 0 0 0 0 1", "--column runout=4"),
        ("Zlamana", "1 1 1 1 0 0", "--column failed=4"),
        ("Material", "A A A B B B", "--by 4"),
        ("Group", "A A A B B B", "--by 4"),
        ("Acier", "A A A B B B", "--by 4"),
        ("组别", "A A A B B B", "--by 4"),
        ("Polished", "0 1 0 1 0 1", None),
        ("Material", "A A A A A A", None),
    ],
)
def test_an_unused_column_that_could_change_the_fit_gives_a_caution(tmp_path, heading, cells, advice):
    rows = "".join(f"S{at},{600 - 50 * at},{900 * 5**at},{cell}\n" for at, cell in enumerate(cells.split()))
    (table := tmp_path / "table.csv").write_text(f"specimen,stress_amplitude,cycles,{heading}\n{rows}", "utf-8")
    (notice,) = read_results(table).notices
    assert notice.severity == ("caution" if advice else "note")
    assert (advice or "") in notice.message


def test_lives_under_an_unknown_heading_are_pointed_out_beside_a_cyclic_curve(tmp_path):
    (table := tmp_path / "table.csv").write_text("eps_a,sigma_a,Trwalosc\n0.01,500,900\n0.004,400,12000\n")
    assert "--column cycles=3" in read_results(table).notices[0].message
