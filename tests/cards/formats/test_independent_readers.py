"""The cards as other people's programs read them."""

import shutil

import pytest
from scipy.optimize import brentq

from tests.cards.formats.calculix import pulled_stress
from tests.cards.samples import PER_MEGAPASCAL, text

MATERIALS = {
    "hard steel": {"modulus": 207000, "K": 1655, "n": 0.131, "name": '4340, "Č"\n*STEP $ ! <b>'},
    "mild steel": {"modulus": 200000, "K": 1200, "n": 0.2, "poisson": 0.3},
    "aluminium": {"modulus": 71000, "K": 650, "n": 0.06},
    "stainless steel": {"modulus": 193000, "K": 2300, "n": 0.35, "name": "x" * 200},
}


@pytest.mark.skipif(shutil.which("ccx") is None, reason="CalculiX (ccx) is not installed")
@pytest.mark.parametrize("format", ["calculix", "abaqus-deformation"])
@pytest.mark.parametrize(("units", "scale"), PER_MEGAPASCAL.items())
@pytest.mark.parametrize("material", MATERIALS)
def test_calculix_returns_the_cyclic_curve(tmp_path, material, units, scale, format):
    constants = MATERIALS[material]
    E, K, n = (constants[name] for name in ("modulus", "K", "n"))
    card = text(format, units, **constants)
    for strain in (0.002, 0.005, 0.01):
        expected = brentq(lambda stress, strain=strain: stress / E + (stress / K) ** (1 / n) - strain, 0, K)
        assert pulled_stress(card, strain, tmp_path) / scale == pytest.approx(expected, rel=0.01)


@pytest.mark.parametrize(("units", "scale"), PER_MEGAPASCAL.items())
def test_ansys_reads_the_ls_dyna_card(units, scale):
    deck = pytest.importorskip("ansys.dyna.core").Deck()
    deck.loads(text("ls-dyna", units, name="a, b\n*END", sigma_f=1758.123456, b=-0.0977123456))
    [read] = deck.keywords
    assert (read.subkeyword, read.mid) == ("ADD_FATIGUE_EN", 1)
    assert [read.kp, read.sigmaf, read.e] == pytest.approx([1655 * scale, 1758.123456 * scale, 207000 * scale])
    assert [read.np, read.epsp, read.bp, read.cp, read.pr] == pytest.approx([0.131, 2.12, -0.09771235, -0.774, 0.333])


def read_matml(path):
    """For each material and property, the value and the unit of each parameter."""
    reader = pytest.importorskip("ansys.materials.manager.parsers.matml.matml_reader").MatmlReader(path)
    with pytest.warns(DeprecationWarning):
        materials = reader.materials
    return {
        material: {
            title: {name: (each.data, each.unit) for name, each in found.parameters.items()}
            for title, found in properties.items()
        }
        for material, properties in materials.items()
    }


@pytest.mark.parametrize("units", PER_MEGAPASCAL)
def test_ansys_reads_the_engineering_data(tmp_path, units):
    path = tmp_path / "card.xml"
    path.write_text(text("ansys-xml", units, name='Č5432, <a> & "b"\n-->'), encoding="utf-8")
    [(name, properties)] = read_matml(path).items()
    assert name == 'Č5432 <a> & "b" -->'
    values = {name: value for each in properties.values() for name, (value, _) in each.items()}
    assert values == pytest.approx(
        {
            "Young's Modulus": 207e9, "Poisson's Ratio": 0.333, "Bulk Modulus": 206.5868e9, "Shear Modulus": 77.6444e9,
            "Strength Coefficient": 1758e6, "Strength Exponent": -0.0977, "Ductility Coefficient": 2.12,
            "Ductility Exponent": -0.774, "Cyclic Strength Coefficient": 1655e6,
            "Cyclic Strain Hardening Exponent": 0.131, "Tensile Yield Strength": 1103e6,
            "Tensile Ultimate Strength": 1172e6,
        }
    )  # fmt: skip


def test_the_engineering_data_has_the_names_and_units_of_an_export_from_workbench(tmp_path, reference_data):
    exported = read_matml(reference_data / "formats" / "ansys_engineering_data.xml")["Structural Steel"]
    path = tmp_path / "card.xml"
    path.write_text(text("ansys-xml"), encoding="utf-8")
    ours = read_matml(path)["AISI 4340"]
    assert len(ours) == 4
    for title, parameters in ours.items():
        for name, (_, unit) in parameters.items():
            assert unit == exported[title][name][1]
