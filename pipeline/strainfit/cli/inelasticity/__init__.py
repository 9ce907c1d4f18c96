"""strainfit inelasticity"""

import click

from strainfit.cli.inelasticity.bars import gradient, nominal, octahedral, true_curve
from strainfit.cli.inelasticity.loops import life, limit, record, signal


@click.group(commands=[record, signal, limit, life, true_curve, nominal, gradient, octahedral])
def command() -> None:
    """Evaluate inelastic strain in high-cycle fatigue, after Troshchenko (1996).

    The inelastic strain per cycle is the width of the hysteresis loop. In torsion, --modulus is the shear modulus G.

    \b
    Example:
      strainfit inelasticity record docs/examples/simulated_thin_loops.csv.gz
    """
