"""What one tensile test alone suggests of the fatigue constants."""

from strainfit.calibration.estimates.compare import compare_estimates
from strainfit.calibration.estimates.model import Estimates
from strainfit.model.material import Material
from strainfit.reduction.tensile.merge import merge_material
from strainfit.reduction.tensile.model import Tensile


class EstimatedTensile(Tensile):
    estimates: Estimates


def with_estimates(tensile: Tensile, known: Material) -> EstimatedTensile:
    """What is `known` of the material wins over the curve, as it does in a campaign."""
    material, _ = merge_material(known, {"": tensile})
    return EstimatedTensile(**dict(tensile), estimates=compare_estimates(material))
