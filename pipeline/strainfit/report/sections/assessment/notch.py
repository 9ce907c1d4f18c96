"""A notch, in words and tables."""

from strainfit.assessment.notch.answer import NotchLife, RuleOutcome
from strainfit.core.catalogue import assessment as codes
from strainfit.core.catalogue.regression import OUTSIDE_VALID_RANGE
from strainfit.core.numbers import format_number
from strainfit.laws.notch_rules import RULES, rule_parameters
from strainfit.report.document import Cell, Facts, ReportTable
from strainfit.report.sections.assessment.wording import (
    life_in_cell,
    life_text,
    megapascals,
    percent,
    related_life_text,
    rule_text,
)

_REMARKS = {
    codes.BEYOND_VERIFIED_STRAIN.code: "strain beyond the rule's range",
    OUTSIDE_VALID_RANGE.code: "extrapolated",
    codes.BELOW_LIMIT_STRESS.code: "below the limit stress",
    codes.NET_SECTION_YIELDS.code: "life too long: the net section yields",
}


def notch_facts(answer: NotchLife) -> Facts:
    other = "total" if answer.life_from == "plastic" else "plastic"
    other_life = answer.cycles_from_total_strain if other == "total" else answer.cycles_from_plastic_strain
    mean = []
    if answer.mean_stress_rule:
        mean = [
            ("Nominal mean stress", megapascals(answer.nominal_mean_stress)),
            ("Local mean stress", megapascals(answer.mean_stress)),
            ("Mean stress rule", rule_text(answer.mean_stress_rule, answer.walker_gamma)),
        ]
    return Facts(
        entries=[
            ("Rule", f"{RULES[answer.rule].title}, with the net section {answer.net_section}"),
            *(
                (parameter.title[0].upper() + parameter.title[1:], f"{value:g} {parameter.unit}".strip())
                for name, parameter in rule_parameters().items()
                if (value := getattr(answer, name)) is not None
            ),
            ("Local stress amplitude", megapascals(answer.stress_amplitude)),
            ("Local strain amplitude", percent(answer.strain_amplitude)),
            ("Plastic strain amplitude", percent(answer.plastic_strain_amplitude)),
            ("Kσ and Kε", " and ".join(map(format_number, (answer.stress_concentration, answer.strain_concentration)))),
            *mean,
            (f"Life from {answer.life_from} strain", life_text(answer)),
            *([(f"Life from {other} strain", related_life_text(other_life, answer))] if other_life else []),
        ]
    )


def _remark(outcome: RuleOutcome) -> str:
    cautions = [notice.code for notice in outcome.warnings if notice.severity != "note"]
    return "; ".join(_REMARKS[code] for code in cautions if code in _REMARKS)


def rules_table(answer: NotchLife) -> ReportTable:
    has_mean = bool(answer.nominal_mean_stress)
    stresses = ["Stress (MPa)", *has_mean * ["Mean (MPa)"]]
    has_remark = any(map(_remark, answer.rules))
    return ReportTable(
        caption="Comparison of the notch rules.",
        header=["Rule", "Net section", *stresses, "Strain", "Kσ", "Kε", "Life (cycles)", *has_remark * ["Remark"]],
        rows=[
            [
                Cell(text=RULES[outcome.rule].title, strong=outcome.rule == answer.rule),
                outcome.net_section,
                format_number(outcome.stress_amplitude),
                *has_mean * [format_number(outcome.mean_stress)],
                percent(outcome.strain_amplitude),
                *map(format_number, (outcome.stress_concentration, outcome.strain_concentration)),
                life_in_cell(outcome, strong=outcome.rule == answer.rule),
                *has_remark * [_remark(outcome)],
            ]
            for outcome in answer.rules
        ],
    )
