"""Simulated inputs that release 1.0 misread. Each `bad` one must give the result of its plain `twin`."""

import csv
import re
import shutil
from pathlib import Path

import pytest

CASES = Path(__file__).with_name("cases")


def numbers(answer):
    """The lives and stable loops of a reduced test, or the constants of a fit."""
    return answer["lives"] if "lives" in answer else [group["constants"] for group in answer["groups"]]


@pytest.mark.parametrize(
    ("case", "command"),
    [
        ("french-table", "fit --modulus 200000"),
        ("chinese-peak-log", "reduce"),
        ("zip-folder", "reduce"),
        ("file-per-cycle", "reduce"),
    ],
)
def test_the_result_is_that_of_the_twin(strainfit, case, command):
    bad, twin = (strainfit.json(*command.split(), *(CASES / case).glob(f"{name}*")) for name in ("bad", "twin"))
    assert numbers(twin)
    assert numbers(bad) == numbers(twin)
    assert {w["code"] for w in bad["warnings"] if w["severity"] != "note"} <= {w["code"] for w in twin["warnings"]}


@pytest.mark.parametrize(
    ("source", "rows"),
    [
        ("file-per-cycle/bad", [("S1", "S1_peaks.csv | S1_cycle_*.csv", None)]),
        ("sheet-per-specimen/bad/all.xlsx", [("S1", "all.xlsx", "S1"), ("S2", "all.xlsx", "S2")]),
        ("zip-folder/bad.zip", [("S1", "bad.zip/S1/peaks.csv", None)]),
    ],
)
def test_the_draft_has_one_row_for_each_specimen(strainfit, tmp_path, source, rows):
    strainfit("init", CASES / source, "--out", tmp_path)
    drafted = csv.DictReader((tmp_path / "specimens.csv").read_text(encoding="utf-8-sig").splitlines())
    assert [(row["specimen"], row["files"], row.get("sheet")) for row in drafted] == rows
    strainfit("check", tmp_path)


def test_a_specimen_names_its_worksheet(strainfit):
    shown = strainfit("check", CASES / "sheet-per-specimen/bad").stdout
    assert re.findall(r'(?m)^(S\d), |sheet "(\w+)"', shown) == [("S1", ""), ("", "S1"), ("S2", ""), ("", "S2")]


def test_a_short_chinese_name_reaches_the_solver_card(strainfit):
    name = "".join(f"&#{ord(sign)};" for sign in "高温合金")
    assert f"<Name>{name}</Name>" in strainfit("card", CASES / "gbk-text/bad.yaml", "--format", "ansys-xml").stdout


def test_files_of_other_formats_are_named(strainfit, tmp_path):
    shutil.copytree(CASES / "unread-files", tmp_path, dirs_exist_ok=True)
    assert "run1.xml, run2.json and run3.mat are not used" in strainfit.refusal("init", tmp_path)


def test_the_advice_names_the_peak_and_the_valley(strainfit):
    advice = re.findall(r'--column "([^"]+)"', strainfit.refusal("reduce", CASES / "wrong-advice/peaks.csv"))
    assert advice == ["peak_stress=sigmaT (MPa)", "valley_stress=sigmaC (MPa)"]
