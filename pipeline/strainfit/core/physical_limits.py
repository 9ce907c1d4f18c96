"""The one table of physical limits. A value beyond a limit shows a wrong unit, cross-section or sign.

Stresses and moduli are in MPa, and strains in mm/mm. The limits are wide, so that polymers and composites pass.
"""

from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from strainfit.core.arrays import FloatArray

# A stress that stays below this value was probably given in GPa. Soft polymers are tested at about 5 MPa.
MIN_STRESS = 2.0
# The strongest steel wire reaches about 6000 MPa. A larger value was probably given in psi or Pa.
MAX_STRESS = 7_000.0
# No stress in psi is this large, so a larger one is in Pa.
MAX_STRESS_IN_PSI = 1e6
# 400 ksi is 2760 MPa, which is above the stress of any fatigue test.
MAX_STRESS_IN_KSI = 400.0
# Polymers stay below this stress amplitude, so the stricter strain limit for metals applies above it.
MAX_POLYMER_STRESS = 80.0

# Structural polymers are stiffer than this, and every metal's modulus in GPa is below it.
MIN_MODULUS = 500
# Diamond has about 1 200 000 MPa. A larger value was probably given in psi or Pa.
MAX_MODULUS = 1_500_000
# Tungsten has 410 000 MPa. If a diameter is given as the area, steel appears stiffer than this limit.
MAX_METAL_MODULUS = 700_000.0
# No modulus in psi is this large, so a larger one is in Pa.
MAX_MODULUS_IN_PSI = 1e8
# Magnesium to molybdenum, in GPa.
METAL_MODULI_IN_GPA = (30.0, 300.0)
# Aluminium to steel, in ksi. No structural metal is this soft in MPa, but some composites are.
METAL_MODULI_IN_KSI = (8_000.0, 33_000.0)

# Metals stay below 0.02 and polymers below 0.04. A value in per cent that is read as mm/mm gives 0.07 or more.
MAX_ELASTIC_STRAIN = 0.05
# A strain amplitude of 0.12 % is common and one of 12 % is not, so a larger number with no unit is in per cent.
MAX_UNLABELLED_STRAIN = 0.12
# A specimen buckles long before this amplitude. It is the limit where the unit is stated.
MAX_STRAIN_AMPLITUDE = 0.2
# The limit of any single strain value, in tensile tests too.
MAX_STRAIN = 2.0
# Metals do not fail in fatigue below this amplitude. Smaller values under a "%" heading are probably in mm/mm.
MIN_STRAIN_AMPLITUDE = 3e-4
# A strain of 200 % is impossible, so a larger number is in microstrain.
MAX_STRAIN_IN_PER_CENT = 100 * MAX_STRAIN


def max_strain_amplitude(cycles: "FloatArray") -> "FloatArray":
    """The limit where the life is known: several times the amplitude that a ductile metal or a polymer survives."""
    return 0.04 + 3 * (2 * cycles) ** -0.4
