"""All specimens' measurements end to end, so that one call of the law simulates them."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.chaboche.measurements import Measurements
from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import Chaboche, StrainPaths

# Within a specimen. Fatigue analysis lives on the later loops, so the first cycles count least.
_PATH_SHARE, _LOOP_SHARE, _HISTORY_SHARE = 0.15, 0.6, 0.25


class Comparison:
    """Each specimen has the same weight, however many samples it has."""

    def __init__(self, specimens: Sequence[Measurements]) -> None:
        paths = [each.path for each in specimens if each.path]
        loops = [loop for each in specimens for loop in each.loops]
        histories = [each.history for each in specimens if each.history]
        self._paths = StrainPaths.of([path.strain for path in paths]) if paths else None
        # A falling branch is mirrored onto the rising one, and an amplitude is the tip of a rising one.
        rising = [
            *(
                np.broadcast_arrays(*(loop.direction * [loop.strain, loop.stress]), loop.amplitude, loop.accumulated)
                for loop in loops
            ),
            *((history.strain, history.stress, history.strain, history.accumulated) for history in histories),
        ]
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
    """Of each sample of its path, of its loops and of its hardening history. They sum to one."""
    sizes = {
        _PATH_SHARE: [len(specimen.path.strain)] if specimen.path else [],
        _LOOP_SHARE: [len(loop.strain) for loop in specimen.loops],
        _HISTORY_SHARE: [len(specimen.history.cycle)] if specimen.history else [],
    }
    total = sum(share for share, parts in sizes.items() if parts)
    return [
        np.repeat([share / total / len(parts) / size for size in parts], np.array(parts, dtype=int))
        for share, parts in sizes.items()
    ]
