"""The example: a simulated campaign of 30CrNiMo8, whose constants are known."""

import datetime
from importlib.resources import files
from pathlib import Path
from string import Template
from typing import Literal

from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Result
from strainfit.core.output import is_replaceable, write_file
from strainfit.simulation.machine import STRAIN_RATE, file_names, write_files
from strainfit.simulation.steel import CYCLIC_CURVE, LIFE_SCATTER, MODULUS, STRAIN_LIFE, SteelTest, plan_tests

Layout = Literal["flat", "repository"]
GROUP = "30CrNiMo8"
SPECIMENS = 12
SEED = 0
_HEADINGS = "specimen,group,strain_amplitude,files,exclude,life_by_hand,reason,note,test_date,machine,fracture_location"
_FIRST_TEST_DATE = datetime.date(2025, 3, 3)


class TrueSpecimen(Result):
    """`lives` holds the true cycles of each criterion that the test reached."""

    name: str
    strain_amplitude: float
    runout: bool
    lives: dict[str, float]


class SimulatedCampaign(Answer):
    """The path of the campaign's config, and its true values. The constants are those of `onset`."""

    config: str
    modulus: float
    constants: dict[str, float]
    specimens: list[TrueSpecimen]


def write_campaign(
    folder: Path,
    seed: int = SEED,
    specimens: int = SPECIMENS,
    life_scatter: float = LIFE_SCATTER,
    layout: Layout = "flat",
) -> SimulatedCampaign:
    """Write config.yaml, specimens.csv and raw_data/. The `repository` layout puts the first two into config/."""
    home = folder / "config" if layout == "repository" else folder
    config, sheet, raw_data = home / "config.yaml", home / "specimens.csv", folder / "raw_data"
    tests = plan_tests(specimens, seed, life_scatter)
    template = Template(files("strainfit.simulation").joinpath("config.yaml").read_text(encoding="utf-8"))
    text = template.substitute(raw_data="../raw_data" if layout == "repository" else "raw_data", rate=STRAIN_RATE)
    _refuse_to_overwrite([config, sheet], [raw_data / name for test in tests for name in file_names(test)])
    for test in tests:
        write_files(test, raw_data)
    write_file(sheet, _sheet(tests))
    write_file(config, text)
    truths = [_truth(test) for test in tests]
    return SimulatedCampaign(config=str(config), modulus=MODULUS, constants=true_constants(), specimens=truths)


def true_constants() -> dict[str, float]:
    constants = {name: getattr(STRAIN_LIFE, name) for name in ("sigma_f", "b", "epsilon_f", "c", "B", "C")}
    return {name: float(value) for name, value in (constants | {"K": CYCLIC_CURVE.K, "n": CYCLIC_CURVE.n}).items()}


def _refuse_to_overwrite(settings: list[Path], raw: list[Path]) -> None:
    """Only simulated raw files are replaced. An interrupted run can leave such files behind."""
    for path in (*settings, *raw):
        if (path in settings and path.exists()) or not is_replaceable(path, "simulated record"):
            raise InputError("This file already exists and was not replaced.", "Choose a new or empty folder.", path)


def _sheet(tests: list[SteelTest]) -> str:
    rows = [_HEADINGS]
    for day, test in enumerate(tests):
        date = _FIRST_TEST_DATE + datetime.timedelta(days=day)
        location = "no crack" if test.runout else "inside gauge length"
        inputs = f"{test.name},{GROUP},{test.strain_amplitude:g},{'|'.join(file_names(test))}"
        rows.append(f"{inputs},,,,simulated,{date},simulated,{location}")
    return "\n".join([*rows, ""])


def _truth(test: SteelTest) -> TrueSpecimen:
    lives = {"onset": test.onset, "asymmetry_1": test.life(1), "asymmetry_20": test.life(20)}
    reached = {name: cycles for name, cycles in lives.items() if cycles < test.cycles}
    return TrueSpecimen(name=test.name, strain_amplitude=test.strain_amplitude, runout=test.runout, lives=reached)
