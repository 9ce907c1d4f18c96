"""The full result for one notch: the chosen rule, and the other rules for comparison."""

from typing import Any

from strainfit.assessment.checks import Impossible
from strainfit.assessment.constants import has_strain_life
from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.mean_stress import Correction
from strainfit.assessment.notch.solve import NotchLives, notch
from strainfit.cards.model import Card
from strainfit.core.models import Notice, Result
from strainfit.laws.mean_stress import MeanStressRule, mean_at_ratio
from strainfit.laws.notch_rules import RULES, rule_parameters
from strainfit.model.settings.assessment import CyclicCurve, LifeFrom, NetSection, NotchCase, with_rule_parameters


class RuleOutcome(Result):
    """What one rule gives at the notch root. The concentration factors are Kσ and Kε."""

    rule: str
    net_section: str
    stress_amplitude: float
    mean_stress: float = 0.0
    strain_amplitude: float
    plastic_strain_amplitude: float
    nominal_strain: float
    stress_concentration: float
    strain_concentration: float
    cycles: float | None
    low: float | None = None
    high: float | None = None
    warnings: list[Notice] = []


@with_rule_parameters
class NotchLife(RuleOutcome, LifeAnswer):
    """`rules` holds every rule that can be applied to this notch, including the chosen one."""

    kt: float
    nominal_stress: float
    nominal_mean_stress: float = 0.0
    stress_ratio: float | None = None
    mean_stress_rule: MeanStressRule | None = None
    walker_gamma: float | None = None
    mean_stress_rule_choice: MeanStressRule | None = None
    limit_stress: float | None = None
    life_from: LifeFrom = "total"
    cyclic_curve: CyclicCurve = "fitted"
    cycles_from_total_strain: float | None = None
    cycles_from_plastic_strain: float | None = None
    net_section_choice: NetSection = "auto"
    rules: list[RuleOutcome] = []

    def method(self, rule: str) -> dict[str, Any]:
        """The keywords that make `notch` apply this case's options to other loads, under the given rule."""
        kept = self.model_dump(include={*rule_parameters(), "life_from", "cyclic_curve", "stress_ratio"})
        if self.stress_ratio is None:
            kept["nominal_mean_stress"] = self.nominal_mean_stress
        choices = {"net_section": self.net_section_choice, "mean_stress_rule": self.mean_stress_rule_choice}
        return {"rule": rule, **choices, **kept}


def assess_notch(card: Card, case: NotchCase) -> NotchLife:
    def solve(impossible: Impossible = "mark", **changes: Any) -> NotchLives:
        return notch(card, **(case.model_dump() | changes), impossible=impossible)

    chosen = _outcome(case.rule, solve("raise"))
    others = {
        name: solve(rule=name)
        for name, rule in RULES.items()
        if rule.only_kt in (None, case.kt) and all(getattr(case, own.name) is not None for own in rule.parameters)
    }
    mean = case.nominal_mean_stress
    if case.stress_ratio is not None:
        mean = float(mean_at_ratio(case.nominal_stress, case.stress_ratio))
    correction = Correction.choose(card, case.mean_stress_rule).stored(card, mean)
    total, plastic = solve(life_from="total", intervals=False).stored()["cycles"], None
    if correction["mean_stress_rule"] in (None, "none") and has_strain_life(card):
        plastic = solve(life_from="plastic", intervals=False).stored()["cycles"]
    return NotchLife(
        **dict(chosen),
        **case.model_dump(exclude={"rule", "net_section", "mean_stress_rule", "nominal_mean_stress"}),
        **correction,
        nominal_mean_stress=mean,
        mean_stress_rule_choice=case.mean_stress_rule,
        net_section_choice=case.net_section,
        cycles_from_total_strain=total or None,
        cycles_from_plastic_strain=plastic or None,
        rules=[_outcome(name, lives) for name, lives in others.items() if not lives.impossible],
    )


def _outcome(rule: str, lives: NotchLives) -> RuleOutcome:
    # The amplitudes and factors have the same names in both classes. An infinite life is stored without an interval.
    fields = vars(lives) | {"low": None, "high": None} | lives.stored()
    return RuleOutcome(**fields, rule=rule, net_section="yielding" if lives.yielding else "elastic")
