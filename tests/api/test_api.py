import inspect
import subprocess
import sys
from pathlib import Path
from typing import Literal, get_args, get_origin

import numpy as np
import pandas as pd
import pytest

import strainfit as sf
from strainfit.io.settings import ReadingSettings
from strainfit.model.material import DESCRIPTIVE_KEYS, Material
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.model.settings.reduction import ReductionSettings

# What programs may rely on. A name can join this list, and never leave it.
RELEASED = """
    Bilinear Card InputError RambergOsgood StrainLife __version__ elastic_limit fit fit_true_curve inelastic_life
    inelastic_strain_from_signal life load_card load_results loop_energy loop_width multiaxial nominal_stress notch
    reduce run shear_life surface_strain tensile verify_results write_solver_card Averaging fit_torsion read_tests
    damage
"""
AISI_4340 = {"modulus": 207000, "sigma_f": 1758, "b": -0.0977, "epsilon_f": 2.12, "c": -0.774, "K": 1655, "n": 0.131}


def test_every_released_name_is_public_and_documented():
    assert sorted(sf.__all__) == sorted(RELEASED.split())
    assert [name for name in sf.__all__ if not getattr(sf, name).__doc__] == []


def test_help_loads_no_numerical_library():
    script = "import sys, strainfit.cli.main; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert {"numpy", "pydantic", "pandas", "snakemake", "rich"}.isdisjoint(loaded)


def test_arrays_are_reduced_with_the_units_of_their_headings():
    time = np.arange(0, 200, 0.02)
    strain = 0.002 * np.sin(2 * np.pi * time)
    force = 200000 * strain * 50 / 1000
    reduced = sf.reduce({"time": time, "Strain (%)": 100 * strain, "Force (kN)": force}, area=50)
    stable = reduced.summary.lives["fracture"].stable
    assert reduced.summary.lives["onset"].status == "runout"
    assert (stable.stress_amplitude, stable.strain_amplitude) == pytest.approx((400, 0.002), rel=0.005)
    assert reduced.summary.modulus == pytest.approx(200000, rel=0.005)


def test_a_tensile_curve_gives_its_proof_stress():
    stress = np.linspace(0, 900, 3000)
    curve = pd.DataFrame({"strain": stress / 200000 + (stress / 1200) ** 10, "stress": stress})
    assert sf.tensile(curve).yield_strength == pytest.approx(1200 * 0.002**0.1, rel=0.005)


def test_a_frame_of_exact_results_gives_back_its_constants():
    reversals = np.geomspace(200, 2e5, 6)
    stress, plastic = 1000 * reversals**-0.1, 0.5 * reversals**-0.6
    frame = pd.DataFrame({"stress_amplitude": stress, "plastic_strain_amplitude": plastic, "reversals": reversals})
    constants = sf.fit(frame, modulus=200000, regress="amplitude").groups[0].constants
    assert [constants[name].value for name in ("sigma_f", "b", "epsilon_f", "c")] == pytest.approx(
        [1000, -0.1, 0.5, -0.6]
    )


def test_a_typed_card_serves_every_assessment():
    card = sf.load_card(AISI_4340)
    assert sf.life(card, [0.01]).cycles == pytest.approx([989.6], abs=0.05)
    assert sf.notch(card, 3, 350).cycles == pytest.approx(2274, abs=0.5)


@pytest.mark.parametrize(
    ("call", "said"),
    [
        (lambda: sf.reduce({"stress": [1, 2], "strain": [1]}), "data 1: This is not a table"),
        (lambda: sf.reduce("a.csv", diamter=8), 'Did you mean "diameter"'),
        (lambda: sf.fit("a.csv", modulos=2e5), 'Did you mean "modulus"'),
        (lambda: sf.tensile("a.csv", fracture_are=20), 'Did you mean "fracture_area"'),
        (lambda: sf.reduce("a.csv", modulus=210), "MPa"),
        (lambda: sf.fit({"strain_amplitude": [0.9, 0.4], "cycles": [900, 9000]}), "If the column is in per cent"),
    ],
)
def test_bad_input_raises_the_one_error(call, said):
    with pytest.raises(sf.InputError, match=said):
        call()


def choices(annotation):
    arguments = get_args(annotation)
    return arguments if get_origin(annotation) is Literal else sum(map(choices, arguments), ())


@pytest.mark.parametrize(
    ("function", "models", "own"),
    [
        (sf.fit, [Material, CalibrationSettings], {"table", "by", "units", "columns", "seed", "full"}),
        (sf.reduce, [ReadingSettings, ReductionSettings], {"data", "modulus", "strain_amplitude"}),
        (sf.tensile, [ReadingSettings, Material], {"data", "fracture_area"}),
    ],
)
def test_the_signature_has_every_key_of_the_config_with_its_default_and_choices(function, models, own):
    parameters = inspect.signature(function).parameters
    fields = {name: field for model in models for name, field in model.model_fields.items()}
    # These keys only describe the material in the report and on a solver card, which no function here writes.
    fields = {name: field for name, field in fields.items() if name not in (*DESCRIPTIVE_KEYS, "nastran_code")}
    assert parameters.keys() == fields.keys() | own
    for name, field in fields.items():
        parameter = parameters[name]
        assert parameter.kind == parameter.KEYWORD_ONLY and parameter.annotation is not parameter.empty
        assert parameter.default in (None, field.default), name
        assert choices(parameter.annotation) == choices(field.annotation), name
    documented = " ".join(line.partition(" : ")[0] for line in function.__doc__.splitlines() if " : " in line)
    assert set(documented.replace(",", "").replace("*", "").split()) == parameters.keys()


def test_none_selects_the_default_of_an_option():
    table = Path(__file__).parents[2] / "docs" / "examples" / "simulated_results.csv"
    assert sf.fit(table, full=False, regress=None, strain_amplitudes=None) == sf.fit(table, full=False)
