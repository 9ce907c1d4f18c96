import matplotlib
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.errors import InputError
from strainfit.model.material import Material
from strainfit.reduction.model import CyclicCurve, CyclicPoint
from strainfit.reduction.tensile.model import MonotonicCurve, Tensile
from strainfit.report.figures.comparison import criteria_figure, tensile_figure
from strainfit.report.figures.cyclic import cyclic_figure
from strainfit.report.figures.gallery import Gallery
from strainfit.report.figures.rendering import render, save_figure
from strainfit.report.figures.specimen import specimen_figure, thinned
from strainfit.report.figures.strain_life import strain_life_figure, stress_life_figure
from strainfit.report.figures.style import legend_below, literal, new_figure, styled
from strainfit.report.glyphs import system_fonts
from strainfit.report.logo import logo_png
from strainfit.results.model import TensileResult
from strainfit.results.specimen import SpecimenResult
from tests.report import campaigns


@styled
def small_figure(label="line"):
    figure, (axes,) = new_figure(height=1.5)
    axes.loglog([1, 1e6], [1, 2], label=literal(label))
    axes.set_title(label)
    legend_below(figure)
    return figure


def legend_of(figure):
    return [text.get_text() for text in figure.legends[0].get_texts()]


@pytest.fixture(scope="module")
def fit():
    return campaigns.group("G", campaigns.rows(runout=100_000)).calibrations["reported"]


def test_a_label_is_never_mathematics_and_keeps_its_leading_underscore(tmp_path):
    figure = small_figure(r"_a $\nonsense{$")
    save_figure(figure, tmp_path / "figure.png")  # the mathematics parser would raise
    assert legend_of(figure)[0].endswith(r"_a $\nonsense{$")


@pytest.mark.parametrize("suffix", [".png", ".svg", ".pdf"])
def test_a_figure_has_the_same_bytes_under_any_users_settings_and_leaves_them_alone(suffix):
    first = render(small_figure(), suffix)
    with matplotlib.rc_context({"lines.linewidth": 9, "figure.facecolor": "red", "text.usetex": True}):
        assert render(small_figure(), suffix) == first
        assert matplotlib.rcParams["lines.linewidth"] == 9


def test_an_unknown_format_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"\.png, \.svg or \.pdf"):
        save_figure(small_figure(), tmp_path / "figure.docx")
    assert not list(tmp_path.iterdir())


def test_figures_whose_names_differ_only_in_case_do_not_share_a_file(tmp_path):
    gallery = Gallery(tmp_path)
    files = [gallery.within(group).draw(name, "", small_figure).file for group, name in (("a", "b_c"), ("A_b", "c"))]
    assert len({file.lower() for file in files}) == 2


@given(st.integers(1, 30_000), st.integers(0, 2**32 - 1))
def test_thinning_keeps_the_ends_and_every_lone_spike(count, seed):
    random = np.random.default_rng(seed)
    values = random.normal(size=count)
    values[1:-1][random.random(count)[1:-1] < 0.1] = np.nan
    spikes = np.arange(random.integers(count), count, 1000)
    values[spikes] = random.choice([-50, 50], spikes.size)
    kept = thinned(values)
    assert {0, count - 1, *spikes} <= set(kept)
    assert kept.size <= 1402 and np.all(np.diff(kept) > 0) and np.isfinite(values[kept]).all()


def test_the_strain_life_figure_draws_the_fitted_law_solid_only_where_it_is_valid(fit):
    figure = strain_life_figure(fit, "R90C90")
    wanted = {"95 % confidence band", "95 % prediction band", "Design curve R90C90", "Runout (lower bound)"}
    assert wanted | {"Total strain", "Elastic strain", "Plastic strain", "Extrapolated"} <= set(legend_of(figure))
    solid, dotted = figure.axes[0].lines[:2]
    cycles, strain = solid.get_data()
    B, b, C, c = (fit.constants[name].value for name in "BbCc")
    assert strain == pytest.approx(100 * (B * cycles**b + C * cycles**c))
    assert (cycles[0], cycles[-1]) == pytest.approx(fit.valid_range)
    assert dotted.get_xdata()[-1] > 100_000 and dotted.is_dashed() and not solid.is_dashed()
    assert not figure.get_suptitle()


def test_a_flagged_fit_is_marked_in_every_figure_and_gets_no_design_curve():
    group, hot = campaigns.group_without_life_curve("Turned"), campaigns.flagged_group("Hot")
    fit = group.calibrations["reported"]
    figures = [
        strain_life_figure(fit, "R90C90"),
        cyclic_figure(hot, hot.calibrations["reported"], []),
        tensile_figure(group, fit),
        criteria_figure({"onset": fit, "fracture": fit}, "onset"),
    ]
    assert all("Flagged" in figure.get_suptitle() for figure in figures)
    assert not any("Design" in label or "band" in label for label in legend_of(figures[0]))
    with_life_curve = strain_life_figure(hot.calibrations["reported"], "R90C90")
    assert with_life_curve.axes[1].get_title("left") == "⚠ Do not use the elastic line"
    assert "Design curve R90C90" in legend_of(with_life_curve)


def test_a_step_test_alone_has_its_fitted_curve():
    tips = [CyclicPoint(cycle=1, strain_amplitude=0.008, stress_amplitude=700)]
    curve = CyclicCurve(points=tips, K=1200, n=0.1)
    step = SpecimenResult(name="step", test="step", modulus=200_000, cyclic_curve=curve)
    figure = cyclic_figure(campaigns.group("G", []).model_copy(update={"specimens": [step]}), None, [])
    (line,) = [line for line in figure.axes[0].lines if line.get_label() == "Fit to the step test"]
    strain, stress = line.get_data()
    assert strain / 100 == pytest.approx(stress / 200_000 + (stress / 1200) ** 10)
    assert strain[-1] == pytest.approx(0.8)


@pytest.mark.skipif(not system_fonts("試験片"), reason="No font with Chinese and Japanese characters is installed")
def test_a_japanese_label_is_drawn_with_its_own_characters():
    assert "試験片" in render(small_figure("試験片"), ".svg").decode()
    # Boxes for missing characters would make the two pictures equal.
    assert render(small_figure("試験片")) != render(small_figure("片験試"))
    assert render(small_figure("試験片"), ".pdf").startswith(b"%PDF")


def test_the_cyclic_figure_holds_the_loops_both_curves_the_tensile_test_and_the_step_test():
    tensile = Tensile(curve=MonotonicCurve(strain=[0, 0.005, 0.02, 0.1], stress=[0, 1000, 1100, 1200]))
    tips = [
        CyclicPoint(cycle=1, strain_amplitude=0.004, stress_amplitude=670),
        CyclicPoint(cycle=2, strain_amplitude=0.008, stress_amplitude=770),
    ]
    step = SpecimenResult(name="step", test="step", cyclic_curve=CyclicCurve(points=tips))
    group = campaigns.group("G", campaigns.rows())
    group = group.model_copy(update={"specimens": [step], "tensile_tests": [TensileResult(name="T", tensile=tensile)]})
    figure = cyclic_figure(group, group.calibrations["reported"], campaigns.reduced(1000).loops[-1:])
    assert set(legend_of(figure)) == {
        "Half-life loops, centred",
        "Half-life amplitudes",
        "Fitted K' and n'",
        "Compatible K' and n'",
        "Tensile test (engineering stress)",
        "Incremental step test",
    }
    drawn = {line.get_label(): line.get_xydata().tolist() for line in figure.axes[1].lines}
    assert drawn["Incremental step test"] == [[0.4, 670], [0.8, 770]]
    assert drawn["Tensile test (engineering stress)"] == [[0, 0], [0.5, 1000], [2, 1100]]


@pytest.mark.parametrize("modulus", [None, 212_000])
def test_stresses_alone_are_drawn_against_life_in_megapascals(modulus):
    pairs = campaigns.rows(runout=100_000, lacking=("strain_amplitude",))
    fit = campaigns.group("G", pairs, Material(modulus=modulus)).calibrations["reported"]
    figure = stress_life_figure(fit, "R90C90")
    drawn = {line.get_label(): line.get_xydata() for line in figure.axes[0].lines}
    failures = [(row.reported.cycles, row.reported.stress_amplitude) for row, _ in pairs[:-1]]
    assert sorted(map(tuple, drawn["Specimens"])) == sorted(failures)
    cycles, stress = drawn["Median life"].T
    assert stress == pytest.approx(campaigns.LAW.stress_amplitude(cycles), rel=0.02)
    design_cycles, design_stress = drawn["Design curve R90C90"].T
    assert design_stress[[0, -1]] == pytest.approx(stress[[0, -1]], rel=0.02)
    assert np.all(design_cycles < fit.life_curve.cycles(design_stress))


def test_a_specimens_figure_marks_every_life_on_both_panels():
    reduced = campaigns.reduced(1000)
    lives = reduced.summary.lives
    figure = specimen_figure(reduced, lives, "onset")
    assert {f"{name}: {life.cycles}" for name, life in lives.items()} <= set(legend_of(figure))
    for axes in figure.axes[:2]:
        upright = {line.get_xdata()[0] for line in axes.lines if np.ptp(line.get_xdata()) == 0}
        assert upright == {life.cycles for life in lives.values()}


def test_a_logo_that_is_no_picture_is_refused(tmp_path):
    (tmp_path / "logo.png").write_text("<svg/>", encoding="utf-8")
    with pytest.raises(InputError, match=r"logo\.png: The logo cannot be read"):
        logo_png(tmp_path / "logo.png")
