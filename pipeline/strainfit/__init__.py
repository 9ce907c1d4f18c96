"""From a fatigue laboratory's machine files to strain-life constants, a report and solver cards.

The names in `__all__` are the public API. Each is imported when it is first used, so that commands start quickly.
"""

import ast
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from strainfit.core.version import __version__

# Editors and type checkers follow these imports. At run time, `_modules` reads them to find each name.
if TYPE_CHECKING:
    from strainfit.api.campaigns import run
    from strainfit.api.cards import load_card
    from strainfit.api.constants import fit
    from strainfit.api.specimens import reduce, tensile
    from strainfit.assessment.damage.solve import damage
    from strainfit.assessment.inelasticity.limit import inelastic_life
    from strainfit.assessment.inelasticity.loops import elastic_limit, inelastic_strain_from_signal, loop_energy
    from strainfit.assessment.inelasticity.record import Averaging, loop_width
    from strainfit.assessment.inelasticity.sections import Bilinear, nominal_stress, surface_strain
    from strainfit.assessment.inelasticity.true_stress import fit_true_curve
    from strainfit.assessment.life.solve import life, shear_life
    from strainfit.assessment.multiaxial.solve import multiaxial
    from strainfit.assessment.multiaxial.torsion import fit_torsion
    from strainfit.assessment.notch.solve import notch
    from strainfit.cards.formats.registry import write_solver_card
    from strainfit.cards.model import Card
    from strainfit.core.errors import InputError
    from strainfit.io.tables.loads import read_tests
    from strainfit.laws.ramberg_osgood import RambergOsgood
    from strainfit.laws.strain_life import StrainLife
    from strainfit.results.reading import load_results
    from strainfit.workflow.verify import verify_results

__all__ = [
    "Averaging",
    "Bilinear",
    "Card",
    "InputError",
    "RambergOsgood",
    "StrainLife",
    "__version__",
    "damage",
    "elastic_limit",
    "fit",
    "fit_torsion",
    "fit_true_curve",
    "inelastic_life",
    "inelastic_strain_from_signal",
    "life",
    "load_card",
    "load_results",
    "loop_energy",
    "loop_width",
    "multiaxial",
    "nominal_stress",
    "notch",
    "read_tests",
    "reduce",
    "run",
    "shear_life",
    "surface_strain",
    "tensile",
    "verify_results",
    "write_solver_card",
]


@cache
def _modules() -> dict[str, str]:
    """The module of each public name, as the import statements of this file give it."""
    imports = [node for node in ast.walk(ast.parse(Path(__file__).read_bytes())) if isinstance(node, ast.ImportFrom)]
    return {alias.name: str(node.module) for node in imports for alias in node.names}


def __getattr__(name: str) -> Any:
    if name not in __all__:
        raise AttributeError(f"module 'strainfit' has no attribute {name!r}")
    return getattr(import_module(_modules()[name]), name)


def __dir__() -> list[str]:
    return __all__
