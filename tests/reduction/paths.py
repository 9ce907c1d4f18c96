"""Simulated records of any strain path, for a material that follows Masing's rule with memory."""

import numpy as np

from strainfit.io.records.channels import Block
from strainfit.laws.ramberg_osgood import RambergOsgood
from strainfit.simulation.record import with_noise

CURVE = RambergOsgood(200_000, 1100, 0.16)
_STRESSES = np.linspace(0, 800, 4000)
_STRAINS = CURVE.strain(_STRESSES)


def ramps(turns, step=None, samples=30):
    """Straight ramps from zero through the turns, at a constant `step` or else with `samples` each."""
    ends = zip([0, *turns[:-1]], turns, strict=True)
    return [np.linspace(a, b, 1 + (max(round(abs(b - a) / step), 1) if step else samples))[1:] for a, b in ends]


def masing_record(turns, noise=(2e-6, 0.3), **sampling):
    stack, strains, stresses = [], [0.0], [0.0]
    for ramp in ramps(turns, **sampling):
        if len(strains) > 1 and (ramp[0] - strains[-1]) * (strains[-1] - strains[-2]) < 0:
            stack.append((strains[-1], stresses[-1]))
        for strain in ramp.tolist():
            # A branch that passes the start of the one before it closes a loop. The first closes at its mirror image.
            while stack:
                limit = stack[-2][0] if len(stack) > 1 else -stack[0][0]
                if abs(strain - stack[-1][0]) <= abs(limit - stack[-1][0]):
                    break
                del stack[-2:]
            (start, stress), scale = (stack[-1], 2) if stack else ((0, 0), 1)
            rise = scale * np.interp(abs(strain - start) / scale, _STRAINS, _STRESSES)
            strains.append(strain)
            stresses.append(stress + np.sign(strain - start) * rise)
    return with_noise(Block(np.array(stresses), np.array(strains)), *noise)


def cycles_at(amplitudes, mean=0.0):
    return [mean + sign * amplitude for amplitude in amplitudes for sign in (1, -1)]
