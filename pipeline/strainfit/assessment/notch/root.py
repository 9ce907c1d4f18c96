"""A notch rule with its options: the stress at the root, and the warnings about it. `notch` and `damage` share it."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Self, get_args

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.checks import Checks, require_choice
from strainfit.assessment.constants import cyclic_curve_of
from strainfit.cards.model import Card
from strainfit.core.arrays import BoolArray, FloatArray
from strainfit.core.catalogue import assessment as codes
from strainfit.laws.notch_rules import RULES, NotchLoad, NotchRule, rule_parameters
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.model.settings.assessment import CyclicCurve, NetSection

# The net section yields once its plastic strain exceeds this fraction of its elastic strain. Below it, assuming an
# elastic section lowers Neuber's product σ·ε by no more than this fraction.
YIELDING_FRACTION = 0.01
# Allows for rounding in a computed Kt, where a rule applies to one Kt only.
_KT_TOLERANCE = 1e-9

# The life under another assumption for the net section, at the entry with this index.
LifeIf = Callable[[NetSection, tuple[int, ...]], float]


@dataclass(frozen=True)
class NotchRoot:
    """In the methods, `peak` is the largest magnitude of the nominal stress. It decides if the net section yields."""

    rule: NotchRule
    arguments: dict[str, float | None]
    net_section: NetSection
    cyclic_curve: CyclicCurve

    @classmethod
    def checked(
        cls, rule: str, net_section: NetSection, cyclic_curve: CyclicCurve, parameters: Mapping[str, float | None]
    ) -> Self:
        """A parameter of another rule is allowed, so that one set of keywords serves every rule."""
        for name, value in parameters.items():
            if name not in rule_parameters():
                raise TypeError(f"got an unexpected keyword argument {name!r}")
            if value is not None:
                rule_parameters()[name].check(value)
        require_choice("the notch rule", rule, tuple(RULES))
        require_choice("the net section", net_section, get_args(NetSection))
        return cls(RULES[rule], RULES[rule].arguments(parameters), net_section, cyclic_curve)

    def checked_kt(self, checks: Checks, kt: ArrayLike) -> FloatArray:
        factor = checks.number("stress concentration factor Kt", kt)
        remedy = "Give the ratio of the elastic stress at the notch root to the nominal stress, which is 1 or more."
        checks.out_of_range(factor < 1, "stress concentration factor Kt", factor, remedy)
        if self.rule.only_kt is not None:
            checks.refuse(np.abs(factor - self.rule.only_kt) > _KT_TOLERANCE, *self.rule.kt_refusal("{kt}"), kt=factor)
        return factor

    def yields(self, curve: RambergOsgood, kt: FloatArray, peak: FloatArray) -> BoolArray:
        """Also true where Kt is so near 1 that the elastic form would put the root's stress below the nominal one."""
        section = self.rule.net_section if self.net_section == "auto" else self.net_section
        if section != "both":
            return np.asarray(section == "yielding")
        return curve.plastic_strain(peak) > np.minimum(YIELDING_FRACTION, kt**2 - 1) * peak / curve.modulus

    def load(self, curve: RambergOsgood, nominal: FloatArray, kt: FloatArray, peak: FloatArray) -> NotchLoad:
        return NotchLoad(kt, nominal, np.where(self.yields(curve, kt, peak), curve.plastic_strain(nominal), 0.0))

    def stress(self, curve: RambergOsgood, nominal: FloatArray, kt: FloatArray, peak: FloatArray) -> FloatArray:
        return self.rule.stress(curve, self.load(curve, nominal, kt, peak), **self.arguments)

    def check(
        self,
        checks: Checks,
        card: Card,
        load: NotchLoad,
        peak: FloatArray,
        strain: ArrayLike,
        life_if: LifeIf,
        unit: str,
    ) -> None:
        """`strain` is the local strain amplitude, and `unit` is that of the lives."""
        curve, rule = cyclic_curve_of(card, self.cyclic_curve), self.rule
        is_plastic = curve.plastic_strain(peak) > YIELDING_FRACTION * peak / curve.modulus
        # Kt = 1 with an elastic section passes the local stresses of an elastic model, which has no net section.
        is_local_stress = (load.kt == 1) & (self.net_section == "elastic")
        yields = is_plastic & ~is_local_stress & ~checks.impossible
        if yields.any() and self.net_section != "yielding":
            self._warn_of_yielding(checks, yields, self.yields(curve, load.kt, peak), peak, life_if, unit)
        if card.tensile_strength:
            checks.warn(
                (peak > card.tensile_strength) & ~is_local_stress,
                codes.ABOVE_TENSILE_STRENGTH,
                "A nominal stress of {peak} MPa is above the tensile strength, so the part may break. Check the load.",
                peak=peak,
            )
        checks.warn(
            is_local_stress & is_plastic,
            codes.CONFINED_PLASTICITY,
            "With Kt = 1 and an elastic net section, the stress is treated as the local stress of an elastic model. "
            "This is valid only if elastic material surrounds the plastic zone. For a smooth bar the life is too long.",
        )
        checks.warn(
            np.greater(strain, rule.verified_strain),
            codes.BEYOND_VERIFIED_STRAIN,
            f"The local strain is {{percent}} %, but the {rule.title} rule has been verified only up to about "
            f"{100 * rule.verified_strain:g} %. Compare the result with that of another rule.",
            percent=np.multiply(100, strain),
        )
        if rule.check:
            rule.check(checks.warn, curve, load, **self.arguments)

    def _warn_of_yielding(
        self, checks: Checks, yields: BoolArray, is_allowed_for: BoolArray, peak: FloatArray, life_if: LifeIf, unit: str
    ) -> None:
        """The messages quote the life under both assumptions, for the first entry that yields."""
        first = tuple(map(int, np.unravel_index(np.argmax(yields), checks.shape)))
        elastic, yielding = life_if("elastic", first), life_if("yielding", first)
        checks.warn(
            yields & ~is_allowed_for,
            codes.NET_SECTION_YIELDS,
            "The net section yields at a nominal stress of {peak} MPa, but was treated as elastic. The life of "
            f"{{elastic}} {unit} is therefore too long. Set the net section to `yielding`, which gives "
            f"{{yielding}} {unit}.",
            peak=peak,
            elastic=elastic,
            yielding=yielding,
        )
        checks.warn(
            yields & is_allowed_for,
            codes.NET_SECTION_YIELDS,
            "The net section yields at a nominal stress of {peak} MPa, so its strain was read from the cyclic curve. "
            f"This gives {{yielding}} {unit}. An elastic net section would give {{elastic}} {unit}.",
            "note",
            peak=peak,
            elastic=elastic,
            yielding=yielding,
        )
