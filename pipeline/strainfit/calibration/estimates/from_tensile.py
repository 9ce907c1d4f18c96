"""The estimates of the fatigue constants from one tensile test."""

from strainfit.calibration.estimates.compare import compare_estimates
from strainfit.calibration.estimates.model import Estimates
from strainfit.model.material import Material
from strainfit.reduction.tensile.merge import merge_material
from strainfit.reduction.tensile.model import Tensile


class EstimatedTensile(Tensile):
    """The results of a tensile test, with the estimates that follow from them."""

    estimates: Estimates


def with_estimates(tensile: Tensile, known: Material) -> EstimatedTensile:
    """Values in `known` take priority over those from the tensile curve, as they do in a campaign."""
    material, _ = merge_material(known, {"": tensile})
    return EstimatedTensile(**dict(tensile), estimates=compare_estimates(material))
