"""`strainfit fit` on published tables and on simulated ones."""

import csv

import pytest

from tests.calibration.campaigns import MODULUS, TRUTH, campaign, changed, write_table


def values(group, *names):
    return [group["constants"][name]["value"] for name in names]


def codes(answer):
    return [warning["code"] for warning in answer["warnings"]]


def read_rows(path):
    return list(csv.DictReader(path.read_text(encoding="utf-8").splitlines()))


@pytest.fixture
def tables(reference_data):
    return reference_data / "tables"


@pytest.fixture
def table(tmp_path):
    return write_table(tmp_path / "simulated.csv", {"A": campaign(limit=150_000)})


def test_the_worked_example_of_e739(strainfit, tables):
    (group,) = strainfit.json("fit", tables / "e739.csv")["groups"]
    line = group["regressions"]["coffin_manson"]
    assert [line["intercept"]["value"], line["slope"]["value"], line["scatter"]] == pytest.approx(
        [-0.24474, -1.45144, 0.10581], abs=5e-6
    )
    assert [line["slope"]["low"], line["slope"]["high"]] == pytest.approx([-1.6055, -1.2974], abs=5e-5)
    assert [group["constants"]["c"]["low"], group["constants"]["c"]["high"]] == pytest.approx(
        [1 / -1.2974, 1 / -1.6055], rel=1e-4
    )
    assert values(group, "epsilon_f", "c") == pytest.approx([1.0934, -0.68897], rel=5e-5)
    assert values(group, "sigma_f", "b", "K", "n", "B") == [None] * 5
    assert (line["levels"], group["flagged"]) == (4, False)


def test_sae_1045_without_mean_stress_gives_the_published_constants(strainfit, tables, tmp_path):
    header, *rows = (tables / "sae1045.csv").read_text(encoding="utf-8").splitlines()
    path = tmp_path / "reversed.csv"
    path.write_text("\n".join([header, *(row for row in rows if row.split(",")[2] == "0.0")]), encoding="utf-8")
    (group,) = strainfit.json("fit", path, "--modulus", 202000, "--regress", "amplitude", "--min-plastic-strain", 0)[
        "groups"
    ]
    constants = values(group, "sigma_f", "b", "epsilon_f", "c", "K", "n")
    assert group["specimens"] == 19
    assert constants == pytest.approx([949.4, -0.0928, 0.2639, -0.4485, 1253.4, 0.2072], rel=5e-4)
    assert constants == pytest.approx([948, -0.092, 0.2627, -0.446, 1253, 0.207], rel=0.01)


def test_the_direction_moves_the_strength_of_sae_1045_by_16_per_cent(strainfit, tables):
    (group,) = strainfit.json("fit", tables / "sae1045.csv", "--modulus", 202000, "--regress", "amplitude")["groups"]
    assert group["sensitivity"][0]["changes"]["sigma_f"] == pytest.approx(0.16, abs=0.005)


@pytest.mark.parametrize(("cut_off", "expected"), [(0.0005, [1.040, -0.6126]), (0, [0.575, -0.5502])])
def test_sae_1137_with_its_own_plastic_strains(strainfit, tables, cut_off, expected):
    answer = strainfit.json("fit", tables / "sae1137.csv", "--min-plastic-strain", cut_off)
    assert values(answer["groups"][0], "epsilon_f", "c") == pytest.approx(expected, rel=6e-4)
    assert ("below_plastic_cutoff" in codes(answer)) == bool(cut_off)


def test_alloy_617_calibrates_at_850_and_is_flagged_at_950(strainfit, reference_data, tmp_path):
    lines = ["temperature,strain_rate,strain_amplitude,stress_amplitude,cycles"]
    for row in (row for row in read_rows(reference_data / "alloy617" / "laboratory_results.csv") if row["Nf"]):
        stress = (float(row["maxmid_MPa"]) - float(row["minmid_MPa"])) / 2
        lines.append(f"{row['T_C']},{row['rate_per_s']},{float(row['range_pct']) / 200},{stress},{row['Nf']}")
    path = tmp_path / "alloy617.csv"
    path.write_text("\n".join(lines), encoding="utf-8")
    hot, warm = strainfit.json("fit", path, "--by", "temperature", "--modulus", 150000)["groups"]
    assert (hot["flagged"], warm["flagged"]) == (True, False)
    assert hot["constants"]["b"]["value"] > 0 > warm["constants"]["b"]["high"]
    assert {"b_not_negative", "mixed_strain_rates"} <= set(codes(hot))


def test_inconel_has_a_fatigue_limit_that_hides_its_elastic_term(strainfit, tables):
    (bare,) = strainfit.json("fit", tables / "inconel_runouts.csv")["groups"]
    (group,) = strainfit.json("fit", tables / "inconel_runouts.csv", "--modulus", 200000)["groups"]
    assert (group["specimens"], group["runouts"], group["direct"]["on_bounds"]) == (246, 4, ["b"])
    assert "constants_not_separable" in codes(group)
    assert values(bare, "sigma_f", "B", "c") == [None, *values(group, "B", "c")]
    sigma_f, b, B = values(group, "sigma_f", "b", "B")
    assert sigma_f / 200000 * 2**b == pytest.approx(B)


def test_every_series_of_total_strains_is_fitted_or_says_why_not(strainfit, tables):
    groups = strainfit.json("fit", tables / "cma2022_strain_life.csv", "--by", "dataset_id")["groups"]
    assert (len(groups), sum(group["runouts"] for group in groups)) == (26, 17)
    for group in groups:
        reasons = {"too_few_points", "too_few_levels"} if values(group, "c") == [None] else {"constants_not_separable"}
        assert group["direct"]["separable"] or reasons & set(codes(group))
        assert "fit_failed" not in codes(group)


def test_each_group_is_fitted_as_if_it_stood_alone(strainfit, table, tmp_path):
    groups = {"bad": campaign()[:2], "A": campaign(limit=150_000)[::-1], "odd": changed(campaign(), cycles=5.0)}
    answer = strainfit.json(
        "fit", write_table(tmp_path / "three.csv", groups), "--by", "campaign", "--modulus", MODULUS
    )
    bad, good, _ = answer["groups"]
    (alone,) = strainfit.json("fit", table, "--modulus", MODULUS)["groups"]
    assert good["constants"] == alone["constants"]
    assert list(bad["constants"]) == list(TRUTH)
    assert bad["constants"]["c"] == {"value": None, "low": None, "high": None}
    assert answer["warnings"][0]["message"] == f'Group "bad": {bad["warnings"][0]["message"]}'


def test_groups_get_their_bands_on_request(strainfit, table):
    def design(*flags):
        return strainfit.json("fit", table, "--by", "campaign", "--modulus", MODULUS, *flags)["groups"][0]["design"]

    assert design() is None
    assert design("--full")["label"] == "R90C90"
    assert design("--reliability", 99, "--confidence", 0.95)["label"] == "R99C95"


def test_the_table_for_a_person_shows_what_was_asked_for(strainfit, table):
    flags = [
        "--reduction-of-area",
        0.5,
        "--fracture-strength",
        1200,
        "--strain-amplitude",
        0.005,
        "--error",
        "load_cell=1%",
    ]
    text = strainfit("fit", table, "--modulus", MODULUS, *flags).stdout
    (group,) = strainfit.json("fit", table, "--modulus", MODULUS, *flags)["groups"]
    assert f"{group['constants']['c']['low']:.4f} to {group['constants']['c']['high']:.4f}" in text
    assert group["budget"][0]["errors"]["load_cell"] == pytest.approx(0.01)
    for words in (
        "N = 1/4",
        "Martin",
        "R90C90 (90 % survival with 90 % confidence) has σf'",
        "0.500 (requested)",
        "Regressing amplitude on life",
        "Uncertainty budget",
        "95 % prediction",
    ):
        assert words in " ".join(text.split())


def test_a_flagged_fit_is_marked_wherever_its_numbers_are_printed(strainfit, tmp_path):
    rising = [row.model_copy(update={"stress_amplitude": 200 * row.cycles**0.03}) for row in campaign()]
    path = write_table(tmp_path / "rising.csv", {"A": rising})
    lines = strainfit("fit", path, "--modulus", MODULUS).stdout.splitlines()
    assert lines[0].endswith("(constants FLAGGED)") and lines[1].startswith("You can use the life curve")
    rows = [line for line in lines if line.startswith("Regressing")]
    assert rows and all(line.endswith("FLAGGED") for line in rows)
    assert any(line.startswith("DO NOT USE [b_not_negative]: ") for line in lines)


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        (["--modulus", 205], "GPa"),
        (["--min-plastic-strain", -1], "--min-plastic-strain"),
        (["--valid-range", 1e5, 1e3], "shorter life first"),
        (["--reduction-of-area", 66], "--reduction-of-area"),
        (["--error", "load_cell=1"], "fraction"),
        (["--error", "load_cell=1"], "'--error'"),
        (["--reliability", 0.95, "--confidence", 0.1], "'--confidence'"),
        (["--error", "loadcell=1%"], 'Did you mean "load_cell"'),
        (["--strain-amplitude", 0.5], "--strain-amplitude"),
        (["--reliability", 0.1], "--reliability"),
        (["--by", "heat"], "heat"),
    ],
)
def test_bad_options_are_refused(strainfit, table, flags, words):
    assert words in strainfit.refusal("fit", table, *flags)
