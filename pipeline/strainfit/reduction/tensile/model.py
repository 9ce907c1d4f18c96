"""The results of a tensile test."""

from strainfit.core.models import Answer, Result
from strainfit.model.geometry import SpecimenGeometry


class MonotonicCurve(Result):
    """About 150 points of engineering strain and stress, from the corrected origin to the last valid strain."""

    strain: list[float] = []
    stress: list[float] = []


class Tensile(Answer):
    """Engineering values in MPa and mm/mm, except for the true `fracture_ductility` and `fracture_strength`."""

    modulus: float | None = None
    yield_strength: float | None = None  # Rp0.2
    upper_yield_strength: float | None = None  # ReH, only if the curve has a yield point
    tensile_strength: float | None = None  # Rm
    uniform_elongation: float | None = None  # the plastic strain at Rm
    reduction_of_area: float | None = None  # Z, a fraction
    fracture_ductility: float | None = None  # δf = −ln(1 − Z)
    fracture_strength: float | None = None  # the force at fracture divided by the area after fracture
    elastic_range: tuple[float, float] | None = None  # the stresses between which E was fitted
    curve: MonotonicCurve = MonotonicCurve()
    geometry: SpecimenGeometry | None = None
