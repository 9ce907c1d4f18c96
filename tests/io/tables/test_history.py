import pandas as pd
import pytest

from strainfit import InputError
from strainfit.io.tables.history import read_history

POINTS = [0.004, -0.0035, 0]


def read(folder, text, quantity="strain", **options):
    (folder / "history.csv").write_text(text, encoding="utf-8")
    return read_history(folder / "history.csv", quantity, **options)


@pytest.mark.parametrize(
    ("text", "options"),
    [
        ("strain\n0.004\n-0.0035\n0", {}),
        ("0.004\n-0.0035\n0\n\n", {}),
        ("Zeit (s);Dehnung (%)\n0;0,4\n1;-0,35\n2;0\n", {}),
        ("time,microstrain,stress\n0,4000,500\n1,-3500,-480\n2,0,100\n", {}),
        ("strain 1,strain 2\n1,0.002\n2,-0.00175\n3,0\n", {"column": "strain 2", "scale": 2}),
        ("Gauge (V)\n4\n-3.5\n0\n", {"column": "Gauge", "scale": 0.001}),
    ],
)
def test_layouts_and_units(tmp_path, text, options):
    history = read(tmp_path, text, **options)
    assert (history.values, history.notices) == (pytest.approx(POINTS), [])


@pytest.mark.parametrize("suffix", ["xlsx", "parquet"])
def test_other_formats(tmp_path, suffix):
    frame, path = pd.DataFrame({"strain": POINTS}), tmp_path / f"history.{suffix}"
    (frame.to_excel if suffix == "xlsx" else frame.to_parquet)(path, index=False)
    assert read_history(path, "strain").values.tolist() == POINTS


def test_the_nominal_stress_is_preferred_to_another_stress(tmp_path):
    history = read(tmp_path, "stress,nominal_stress (ksi)\n300,10\n-300,-10\n", "nominal_stress")
    assert history.values == pytest.approx([68.948, -68.948], abs=1e-3)


def test_shear_that_is_left_out_is_warned_of(tmp_path):
    (notice,) = read(tmp_path, "strain,shear_strain\n0.004,0.002\n-0.004,0\n").notices
    assert (notice.code, notice.severity) == ("columns_not_used", "caution")


@pytest.mark.parametrize(
    ("text", "quantity", "words"),
    [
        ("", "strain", "empty"),
        ("strain\n", "strain", "no rows"),
        ("strain\n0.002\n0.002\n", "strain", "constant"),
        ("time,strain\n0,0.004\n1,\n2,-0.004\n", "strain", 'line 3, column "strain".*missing'),
        ("strain\n0.004\n\n-0.004\n", "strain", "line 3.*missing"),
        ("strain\n0.004\nNaN\n-0.004\n0\n", "strain", "line 3.*missing"),
        ("strain\n0.004\n-0.004\noverload\n-0.004\n0.001\n", "strain", "line 4"),
        ("strain\n" + "0.004\n-0.004\n" * 10_000 + "\n0.001\n", "strain", "line 20002.*missing"),
        ("strain\n0.4\n-0.4\n", "strain", r"strain \(%\)"),
        ("nominal_stress\n3e8\n-3e8\n", "nominal_stress", r"\(Pa\)"),
        ("nominal_stress\n300\n-300\n", "strain", "--kt"),
        ("strain\n0.004\n-0.004\n", "nominal_stress", "Leave out --kt"),
        ("strain_amplitude,cycles\n0.004,10\n0.002,500\n", "strain", "amplitudes"),
        ("strain 1,strain 2\n0.004,0.001\n0,0\n", "strain", "Several columns"),
        ("Force (kN)\n20\n-20\n", "nominal_stress", "--column"),
    ],
    ids=lambda value: value[:30],
)
def test_bad_files_are_named_with_the_cause(tmp_path, text, quantity, words):
    with pytest.raises(InputError, match=f"history.csv.*{words}"):
        read(tmp_path, text, quantity)
