"""The objective of the Chaboche fit to loops: the weighted stress residuals of all specimens."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.chaboche.measurements import Measurements
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche, StrainPaths

# The weights within one specimen. Fatigue analysis depends on the later loops, so the first cycles count least.
PATH_WEIGHT, LOOP_WEIGHT, HISTORY_WEIGHT = 0.15, 0.6, 0.25


class Objective:
    """The measurements of all specimens in one array, so that one call of the law simulates them all.

    Each specimen has the same weight, whatever its number of samples.
    """

    def __init__(self, specimens: Sequence[Measurements]) -> None:
        paths = [specimen.path for specimen in specimens if specimen.path]
        loops = [loop for specimen in specimens for loop in specimen.loops]
        histories = [specimen.history for specimen in specimens if specimen.history]
        self._paths = StrainPaths.of([path.strain for path in paths]) if paths else None
        # A falling branch is mirrored onto the rising one, and an amplitude is the tip of a rising one.
        rising = [
            np.broadcast_arrays(*(loop.direction * [loop.strain, loop.stress]), loop.amplitude, loop.accumulated)
            for loop in loops
        ]
        rising += [(history.strain, history.stress, history.strain, history.accumulated) for history in histories]
        self._strain, stress, self._amplitude, self._accumulated = np.hstack([np.empty((4, 0)), *map(np.array, rising)])
        self._measured = np.concatenate([*(path.stress for path in paths), stress])
        by_kind = zip(*map(_weights, specimens), strict=True)
        self._weights = np.sqrt(np.concatenate([weights for kind in by_kind for weights in kind]) / len(specimens))

    def residuals(self, law: Chaboche) -> FloatArray:
        """In MPa, scaled so that their squares sum to the mean squared error."""
        first = law.stress(self._paths) if self._paths else np.empty(0)
        later = law.stable_branch(self._strain, self._amplitude, self._accumulated)
        return self._weights * (np.concatenate([first, later]) - self._measured)


def _weights(specimen: Measurements) -> list[FloatArray]:
    """The weight of each sample of the path, of the loops and of the hardening history. They sum to one."""
    kinds = [
        (PATH_WEIGHT, [len(specimen.path.strain)] if specimen.path else []),
        (LOOP_WEIGHT, [len(loop.strain) for loop in specimen.loops]),
        (HISTORY_WEIGHT, [len(specimen.history.cycle)] if specimen.history else []),
    ]
    total = sum(weight for weight, sizes in kinds if sizes)
    return [
        np.repeat([weight / total / len(sizes) / size for size in sizes], np.array(sizes, dtype=int))
        for weight, sizes in kinds
    ]
