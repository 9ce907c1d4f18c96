"""The results of the config's `assessment` for one group."""

from strainfit.assessment.damage.answer import HistoryDamage
from strainfit.assessment.inelasticity.endurance import Endurance
from strainfit.assessment.inelasticity.gradient import Gradient
from strainfit.assessment.inelasticity.limit import ElasticLimit
from strainfit.assessment.inelasticity.octahedral import OctahedralTests
from strainfit.assessment.inelasticity.record import RecordLoop
from strainfit.assessment.inelasticity.true_stress import TrueCurve
from strainfit.assessment.life.answer import SmoothLife
from strainfit.assessment.multiaxial.answer import PathLife, Predictions
from strainfit.assessment.notch.answer import NotchLife
from strainfit.cards.model import Curve
from strainfit.core.models import Notice, Result


class Assessment(Result):
    """Each entry is the JSON output of the matching command. `warnings` say why a requested case is missing."""

    curve: Curve = "median"
    life: list[SmoothLife] = []
    notch: list[NotchLife] = []
    damage: list[HistoryDamage] = []
    paths: list[PathLife] = []
    multiaxial_tests: Predictions | None = None
    elastic_limit: ElasticLimit | None = None
    records: list[RecordLoop] = []
    endurance: Endurance | None = None
    true_curves: list[TrueCurve] = []
    gradients: list[Gradient] = []
    octahedral: OctahedralTests | None = None
    warnings: list[Notice] = []
