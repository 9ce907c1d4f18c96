"""The model of results.json."""

from strainfit.assessment.model import Assessment
from strainfit.calibration.chaboche.model import ChabocheFit
from strainfit.calibration.group_model import GroupCalibration
from strainfit.campaign.config import Config
from strainfit.cards.model import GroupCards
from strainfit.core.models import Answer
from strainfit.model.material import DESCRIPTIVE_KEYS, Material
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.reduction.tensile.model import Tensile
from strainfit.results.provenance import Provenance
from strainfit.results.specimen import SpecimenEntry, SpecimenResult


class TensileResult(SpecimenEntry):
    tensile: Tensile | None = None


class GroupResults(GroupCalibration):
    """`material` is the config's, completed from the tensile tests and records. `settings` were used in its fits."""

    name: str
    material: Material
    settings: CalibrationSettings
    temperature: float | None = None
    strain_rate: float | None = None
    specimens: list[SpecimenResult] = []
    tensile_tests: list[TensileResult] = []
    chaboche: ChabocheFit | None = None
    cards: GroupCards | None = None
    assessment: Assessment | None = None


def fits_of(group: GroupResults) -> GroupResults:
    """The group as it is after its fits. A figure that needs no more than this is drawn while the later jobs run."""
    undescribed = {
        "material": group.material.model_copy(update=dict.fromkeys(DESCRIPTIVE_KEYS)),
        "specimens": [entry.without_description() for entry in group.specimens],
        "tensile_tests": [entry.without_description() for entry in group.tensile_tests],
    }
    return group.model_copy(update=dict.fromkeys(["chaboche", "cards", "assessment"]) | undescribed)


class CampaignResults(Answer):
    """`warnings` concern the whole campaign; each group, calibration and specimen has its own."""

    title: str
    simulated: bool
    groups: list[GroupResults]
    config: Config
    provenance: Provenance
