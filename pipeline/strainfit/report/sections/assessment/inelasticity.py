"""Inelasticity in high-cycle fatigue, in words and tables."""

from strainfit.assessment.inelasticity.endurance import Endurance
from strainfit.assessment.inelasticity.gradient import MIN_GRADIENT_EFFECT, BarLife, Gradient
from strainfit.assessment.inelasticity.limit import ElasticLimit, SignalLoop
from strainfit.assessment.inelasticity.octahedral import OctahedralLife, OctahedralTests
from strainfit.assessment.inelasticity.record import RecordLoop
from strainfit.assessment.inelasticity.sections import SECTIONS
from strainfit.assessment.inelasticity.true_stress import TrueCurve
from strainfit.core.numbers import format_number, three_digits
from strainfit.report.cells import estimate_cell, percent_text
from strainfit.report.document import Facts, Paragraph, Part, ReportTable
from strainfit.report.sections.assessment.wording import (
    computed_cycles,
    life_text,
    megapascals,
    observed_cycles,
    percent,
    small_strain,
    with_interval,
)

_MEASURES = {
    "stress_amplitude": "Stress amplitude",
    "inelastic_strain": "Inelastic strain",
    "loop_energy": "Loop energy",
}
_WIDTH = "Inelastic strain per cycle"


def record_parts(answer: RecordLoop) -> list[Part]:
    entries = [
        ("Averaged cycles", f"{answer.cycles_averaged}, from cycle {answer.first_cycle} to {answer.last_cycle}"),
        ("Stress amplitude", megapascals(answer.stress_amplitude)),
        ("Strain amplitude", percent(answer.strain_amplitude)),
        ("Noise of one sample", small_strain(answer.strain_noise)),
        (_WIDTH, with_interval(answer.inelastic_strain, small_strain)),
        ("Energy per cycle", with_interval(answer.loop_energy, three_digits, "MJ/m³")),
        ("Shape factor K", with_interval(answer.shape_factor, three_digits)),
        ("Equivalent phase lag", f"{three_digits(answer.phase_lag)}° between the channels would give the same width"),
    ]
    return [Facts(entries=entries)]


def signal_parts(answer: SignalLoop) -> list[Part]:
    entries = [
        (_WIDTH, small_strain(answer.inelastic_strain)),
        ("Strain amplitude", percent(answer.strain_amplitude)),
        ("Energy per cycle", f"{three_digits(answer.loop_energy)} MJ/m³, with K = {answer.shape_factor:g}"),
    ]
    return [Facts(entries=entries)]


def limit_parts(answer: ElasticLimit) -> list[Part]:
    shapes = f"with K = {answer.shape_factor:g}; a Masing loop has {three_digits(answer.masing_shape_factor)}"
    entries = [
        (_WIDTH, small_strain(answer.inelastic_strain) + (", in shear" if answer.shear else "")),
        ("Cyclic elastic limit", with_interval(answer.elastic_limit, unit="MPa")),
        ("Strain amplitude", percent(answer.strain_amplitude)),
        ("Energy per cycle", f"{three_digits(answer.loop_energy)} MJ/m³, {shapes}"),
        ("Life at this strain", life_text(answer)),
    ]
    return [Facts(entries=entries)]


def endurance_parts(answer: Endurance) -> list[Part]:
    lines = ReportTable(
        caption="Power laws, coefficient·N^exponent, for three measures of the load, with the scatter in life.",
        header=["Measure", "Coefficient", "Exponent", "Standard deviation of log N"],
        rows=[
            [title, estimate_cell(line.coefficient), estimate_cell(line.exponent, 3), three_digits(line.scatter)]
            for title, line in ((title, answer.lines[name]) for name, title in _MEASURES.items())
        ],
    )
    entries = [
        (_WIDTH, small_strain(answer.inelastic_strain)),
        ("Cyclic elastic limit", with_interval(answer.elastic_limit, unit="MPa")),
        ("Life at this strain", life_text(answer)),
    ]
    return [lines, Facts(entries=entries)]


def true_curve_parts(answer: TrueCurve) -> list[Part]:
    entries = [
        ("Section", SECTIONS[answer.section].title),
        ("Modulus", megapascals(answer.modulus)),
        ("Hardening modulus", megapascals(answer.hardening_modulus)),
        ("Proportional limit", f"{megapascals(answer.proportional_limit)}, at {percent(answer.proportional_strain)}"),
        ("Cyclic elastic limit", f"{megapascals(answer.elastic_limit)}, at {small_strain(answer.inelastic_strain)}"),
        ("RMS error in nominal stress", percent_text(round(answer.misfit, 5), 2)),
    ]
    points = ReportTable(
        caption="Nominal and true amplitudes at the surface. Δεi is the loop's width.",
        header=["Test", "Strain", "Nominal (MPa)", "True (MPa)", "Δεi nominal", "Δεi true", "Life (cycles)"],
        rows=[
            [
                point.specimen,
                percent(point.strain_amplitude),
                *map(format_number, (point.nominal_stress, point.true_stress)),
                *map(small_strain, (point.nominal_inelastic_strain, point.true_inelastic_strain)),
                observed_cycles(point.cycles, point.runout),
            ]
            for point in answer.points
        ],
    )
    return [Facts(entries=entries), points]


def bar_parts(answer: BarLife) -> list[Part]:
    entries = [
        ("Section", SECTIONS[answer.section].title),
        ("Surface strain amplitude", percent(answer.strain_amplitude)),
        ("Nominal stress amplitude", f"{format_number(answer.nominal_stress, 5)} MPa"),
        ("True stress amplitude", f"{format_number(answer.true_stress, 5)} MPa"),
        (_WIDTH, f"{small_strain(answer.inelastic_strain)}, nominal {small_strain(answer.nominal_inelastic_strain)}"),
        ("Life", life_text(answer)),
    ]
    return [Facts(entries=entries)]


def gradient_parts(answer: Gradient) -> list[Part]:
    tested = ["Tested nominal", "Tested / predicted"] if answer.tests else []
    table = ReportTable(
        caption=f"Stress amplitudes of a {SECTIONS[answer.section].title} at equal life, in MPa.",
        header=["Life (cycles)", "Without a gradient", "Predicted nominal", *tested],
        rows=[
            [
                observed_cycles(row.cycles, row.runout) if answer.tests else computed_cycles(row.cycles),
                *map(format_number, (row.true_stress, row.predicted_nominal_stress)),
                *map(format_number, (row.nominal_stress, row.remainder) if answer.tests else ()),
            ]
            for row in answer.tests or answer.curve
        ],
    )
    verdicts = {
        True: "The difference between nominal and true stress does not explain these tests. The remainder is the "
        "effect of the stress gradient, if the material and the surface are the same.",
        False: "The difference between nominal and true stress explains these tests, to within their scatter or "
        f"{100 * MIN_GRADIENT_EFFECT:g} %.",
        None: "A single test cannot show whether the stress gradient has an additional effect.",
    }
    entries = [
        ("Nominal / true stress", format_number(answer.plasticity_factor)),
        ("Remainder (tested / predicted)", with_interval(answer.remainder)),
    ]
    return [table, Facts(entries=entries), Paragraph(text=verdicts[answer.significant])] if answer.tests else [table]


def octahedral_parts(answer: OctahedralLife) -> list[Part]:
    strain, shear_strain, reduced = answer.strain_amplitude, answer.shear_strain_amplitude, answer.reduced_stresses
    entries = [
        ("Strain amplitudes ε and γ", f"{percent(strain)} and {percent(shear_strain)}"),
        ("Octahedral shear stress", megapascals(answer.octahedral_stress)),
        ("Octahedral shear strain", percent(answer.octahedral_strain)),
        ("Octahedral inelastic strain", small_strain(answer.octahedral_inelastic_strain)),
        ("Secant Poisson's ratio", three_digits(answer.secant_poisson)),
        ("Stress by maximum normal strain", megapascals(reduced["normal_strain"])),
        ("Maximum shear stress", megapascals(reduced["shear_stress"])),
        ("Von Mises stress", megapascals(reduced["von_mises"])),
        ("Life", life_text(answer)),
    ]
    return [Facts(entries=entries)]


def octahedral_tests_parts(answer: OctahedralTests) -> list[Part]:
    table = ReportTable(
        caption="The tests in octahedral shear stress and strain, as amplitudes.",
        header=["Test", "Loading", "τ_oct (MPa)", "γ_oct", "Life (cycles)"],
        rows=[
            [
                test.specimen,
                test.loading,
                format_number(test.octahedral_stress),
                percent(test.octahedral_strain),
                observed_cycles(test.cycles, test.runout),
            ]
            for test in answer.tests
        ],
    )
    verdict = {True: "agree with", False: "differ from", None: "are too uncertain to compare with"}[answer.agrees]
    text = (
        "At equal life, the ratio of the shear stress in torsion to the stress in tension is "
        f"{with_interval(answer.strength_ratio, three_digits)}. The tests {verdict} the octahedral ratio of "
        f"{answer.expected_ratio:.3f}, which applies to thin tubes only. For solid bars, Troshchenko (1996) found "
        "0.45 to 0.83."
    )
    return [table, Paragraph(text=text)]
