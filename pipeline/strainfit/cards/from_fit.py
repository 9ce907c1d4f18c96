"""The material card of a fit. It holds every part of the fit that can be used, and no other."""

from collections.abc import Sequence
from typing import Any

from strainfit.calibration.life_curve.notices import requested_life_notices
from strainfit.calibration.model import Calibration
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF
from strainfit.calibration.usable import usable_text
from strainfit.cards.model import STRAIN_LIFE, Card
from strainfit.cards.reading import parse_card
from strainfit.core.arrays import floats
from strainfit.core.catalogue import cards as codes
from strainfit.core.catalogue.fatigue_limit import BELOW_FATIGUE_LIMIT
from strainfit.core.catalogue.regression import NO_LIFE_AT_STRAIN
from strainfit.core.models import Notice
from strainfit.model.material import Material


def card_of_fit(fit: Calibration, material: Material, warnings: Sequence[Notice], facts: dict[str, Any]) -> Card:
    """`warnings` are those that the card repeats, and `facts` are its other keys, such as `name`."""
    usable = [name for law, names in CONSTANTS_OF.items() if fit.can_use(law) for name in names]
    known = {name: fit.constants[name] for name in usable if fit.value(name) is not None}
    content: dict[str, Any] = {name: estimate.value for name, estimate in known.items()}
    if (design := fit.design) and all(name in design.constants and name in known for name in STRAIN_LIFE):
        constants = {name: design.constants[name] for name in STRAIN_LIFE}
        content["design"] = constants | {"label": design.label, "valid_range": design.valid_range}
    intervals = dict(known)
    if effect := fit.mean_stress:
        # An assumed exponent is stated too, because only that exponent leads back to the tested lives.
        content |= {"walker_gamma": effect.walker_gamma.value, "tested_stress_ratios": effect.stress_ratios}
        intervals |= {"walker_gamma": effect.walker_gamma} if effect.source == "fitted" else {}
    elif fit.unconverted_ratio is not None:
        content["stress_ratio"] = fit.unconverted_ratio
    warnings = _without_requested_lives(warnings, fit)
    if fit.flagged:
        # The flags concern the constants that are left out, so they do not apply to any result from the card.
        warnings = [notice for notice in warnings if notice.severity != "critical" or notice not in fit.warnings]
        warnings.append(codes.LIFE_CURVE_ONLY.notice(f"{usable_text(fit)} The card holds only what can be used."))
    content |= material.model_dump(include={"poisson", "yield_strength", "tensile_strength"}) | {
        "modulus": fit.modulus or material.modulus,
        "criterion": fit.criterion,
        "valid_range": fit.valid_range,
        "intervals": intervals,
        # Without a modulus, the uncertainty refers to elastic strain. It would be wrong for a modulus added later.
        "uncertainty": fit.uncertainty if fit.modulus and known else None,
        "life_curve": fit.life_curve,
        "fatigue_limit": fit.fatigue_limit,
        "warnings": list(warnings),
    }
    return parse_card(content | facts, "the card")


def _without_requested_lives(warnings: Sequence[Notice], fit: Calibration) -> list[Notice]:
    """A warning about a life that was asked of the fit does not concern the lives that are asked of the card."""
    extrapolated = list(requested_life_notices(fit.life_curve, floats([point.amplitude for point in fit.lives])))
    of_requests = (BELOW_FATIGUE_LIMIT.code, NO_LIFE_AT_STRAIN.code)
    return [notice for notice in warnings if notice not in extrapolated and notice.code not in of_requests]
