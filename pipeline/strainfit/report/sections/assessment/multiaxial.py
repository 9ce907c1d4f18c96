"""Multiaxial paths and tests, in words and tables."""

from strainfit.assessment.multiaxial.answer import PathLife, Predictions, Torsion
from strainfit.core.numbers import MISSING, format_number
from strainfit.report.document import Facts, ReportTable
from strainfit.report.sections.assessment.life import symbol
from strainfit.report.sections.assessment.wording import (
    life_in_cell,
    life_text,
    megapascals,
    observed_cycles,
    percent,
    with_interval,
)

_SOURCES = {"card": "from the card", "tests": "fitted to torsion tests", "estimated": "estimated from the axial ones"}


def _torsion_entries(torsion: Torsion) -> list[tuple[str, str]]:
    if torsion.source == "tests":
        constants = [(symbol(name), with_interval(estimate)) for name, estimate in torsion.constants.items()]
        return [("Torsional constants", _SOURCES[torsion.source]), *constants]
    values = ", ".join(f"{symbol(name)} {format_number(known.value)}" for name, known in torsion.constants.items())
    return [("Torsional constants", f"{values}, {_SOURCES[torsion.source]}")]


def path_facts(answer: PathLife) -> Facts:
    hydrostatic = f"{megapascals(answer.hydrostatic_amplitude)}, mean {megapascals(round(answer.hydrostatic_mean, 2))}"
    return Facts(
        entries=[
            ("Deviatoric amplitude", percent(answer.deviatoric_amplitude)),
            ("Hydrostatic amplitude", hydrostatic),
            ("κ at this life", format_number(None if answer.kappa is None else round(answer.kappa, 3), 3)),
            *_torsion_entries(answer.torsion),
            ("Life", life_text(answer)),
        ]
    )


def fraction_text(fraction: float | None, compared: int) -> str:
    return MISSING if fraction is None else f"{round(fraction * compared)} of {compared} ({100 * fraction:.0f} %)"


def score_facts(answer: Predictions) -> Facts:
    return Facts(
        entries=[
            *_torsion_entries(answer.torsion),
            ("Within a factor of two", fraction_text(answer.within_two, answer.compared)),
            ("Within a factor of three", fraction_text(answer.within_three, answer.compared)),
            ("Median predicted / observed", format_number(answer.median_ratio, 3)),
        ]
    )


def predictions_table(answer: Predictions) -> ReportTable:
    return ReportTable(
        caption="Predicted against observed life, in cycles. Strains are amplitudes.",
        header=["Test", "Loading", "ε", "γ", "γ_dev", "Predicted", "Observed", "Ratio"],
        rows=[
            [
                test.specimen,
                test.loading,
                *map(percent, (test.strain_amplitude, test.shear_strain_amplitude, test.deviatoric_amplitude)),
                life_in_cell(test),
                observed_cycles(test.observed_cycles, test.runout),
                ("< " if test.runout and test.ratio else "") + format_number(test.ratio, 3),
            ]
            for test in answer.tests
        ],
    )
