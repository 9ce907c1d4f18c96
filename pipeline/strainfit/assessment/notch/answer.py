"""The full result for one notch: the chosen rule, and the other rules for comparison."""

from typing import Any

from strainfit.assessment.checks import Impossible
from strainfit.assessment.lives import LifeAnswer
from strainfit.assessment.notch.solve import NotchLives, notch
from strainfit.cards.model import Card
from strainfit.core.models import Notice, Result
from strainfit.core.numbers import finite
from strainfit.laws.notch_rules import RULES, rule_parameters
from strainfit.model.settings.assessment import CyclicCurve, LifeFrom, NetSection, NotchCase, with_rule_parameters


class RuleOutcome(Result):
    """What one rule gives at the notch root. The concentration factors are Kσ and Kε."""

    rule: str
    net_section: str
    stress_amplitude: float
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
    limit_stress: float | None = None
    life_from: LifeFrom = "total"
    cyclic_curve: CyclicCurve = "fitted"
    cycles_from_total_strain: float | None = None
    cycles_from_plastic_strain: float | None = None
    net_section_choice: NetSection = "auto"
    rules: list[RuleOutcome] = []

    def method(self, rule: str) -> dict[str, Any]:
        """The keywords that make `notch` apply this case's options to other loads, under the given rule."""
        kept = self.model_dump(include={*rule_parameters(), "life_from", "cyclic_curve"})
        return {"rule": rule, "net_section": self.net_section_choice, **kept}


def assess_notch(card: Card, case: NotchCase) -> NotchLife:
    def solve(impossible: Impossible = "mark", **changes: Any) -> NotchLives:
        return notch(card, **(case.model_dump() | changes), impossible=impossible)

    chosen = _outcome(case.rule, solve("raise"))
    others = {
        name: solve(rule=name)
        for name, rule in RULES.items()
        if rule.only_kt in (None, case.kt) and all(getattr(case, own.name) is not None for own in rule.parameters)
    }
    total, plastic = (finite(float(solve(life_from=part, intervals=False).cycles)) for part in ("total", "plastic"))
    return NotchLife(
        **dict(chosen),
        **case.model_dump(exclude={"rule", "net_section"}),
        net_section_choice=case.net_section,
        cycles_from_total_strain=total or None,
        cycles_from_plastic_strain=plastic or None,
        rules=[_outcome(name, lives) for name, lives in others.items() if not lives.impossible],
    )


def _outcome(rule: str, lives: NotchLives) -> RuleOutcome:
    # The amplitudes and factors have the same names in both classes. An infinite life is stored without an interval.
    fields = vars(lives) | {"low": None, "high": None} | lives.stored()
    return RuleOutcome(**fields, rule=rule, net_section="yielding" if lives.yielding else "elastic")
