"""What a campaign's config asked of one group's constants."""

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
    """Each entry is what the command of its name prints. `warnings` say why one that was asked for is missing."""

    curve: Curve = "median"
    life: list[SmoothLife] = []
    notch: list[NotchLife] = []
    paths: list[PathLife] = []
    multiaxial_tests: Predictions | None = None
    elastic_limit: ElasticLimit | None = None
    records: list[RecordLoop] = []
    endurance: Endurance | None = None
    true_curves: list[TrueCurve] = []
    gradients: list[Gradient] = []
    octahedral: OctahedralTests | None = None
    warnings: list[Notice] = []
