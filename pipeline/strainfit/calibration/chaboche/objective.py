"""The objective of the Chaboche fit to loops: the weighted stress residuals of all specimens."""

from collections.abc import Sequence

import numpy as np

from strainfit.calibration.chaboche.derivatives import loop_derivatives, path_derivatives
from strainfit.calibration.chaboche.excerpt import simulate_excerpt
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
        specimens = sorted(specimens, key=lambda specimen: not (specimen.path and specimen.path.virgin))
        paths = [specimen.path for specimen in specimens if specimen.path]
        loops = [loop for specimen in specimens for loop in specimen.loops]
        histories = [specimen.history for specimen in specimens if specimen.history]
        from_start = [path.strain for path in paths if path.virgin]
        self._paths = StrainPaths.of(from_start) if from_start else None
        self._excerpts = [path for path in paths if not path.virgin]
        # A falling branch is mirrored onto the rising one, and an amplitude is the tip of a rising one.
        rising = [
            (loop.direction * loop.strain, loop.direction * loop.stress, loop.amplitude, loop.accumulated)
            for loop in loops
        ]
        for each in histories:
            rising += zip(each.strain[:, None], each.stress[:, None], each.strain, each.accumulated, strict=True)
        self._strain = np.concatenate([np.empty(0), *(branch[0] for branch in rising)])
        self._loop = np.repeat(np.arange(len(rising)), np.array([len(branch[0]) for branch in rising], dtype=np.int64))
        self._amplitude, self._accumulated = np.reshape([branch[2:] for branch in rising], (-1, 2)).T
        self._measured = np.concatenate([*(path.stress for path in paths), *(branch[1] for branch in rising)])
        by_kind = zip(*map(_weights, specimens), strict=True)
        self._weights = np.sqrt(np.concatenate([weights for kind in by_kind for weights in kind]) / len(specimens))

    def residuals(self, law: Chaboche) -> FloatArray:
        """In MPa, scaled so that their squares sum to the mean squared error."""
        stress = [law.stress(self._paths)] if self._paths else []
        stress += [simulate_excerpt(law, path)[0] for path in self._excerpts]
        stress.append(law.solve_loops(self._strain, self._loop, self._amplitude, self._accumulated).stress)
        return self._weights * (np.concatenate(stress) - self._measured)

    def linearize(self, law: Chaboche) -> tuple[FloatArray, FloatArray]:
        """The residuals, and their derivatives with respect to the constants."""
        parts = []
        if self._paths:
            first = law.solve_paths(self._paths)
            parts.append((first.stress, path_derivatives(law, first, self._paths)[0]))
        parts += [simulate_excerpt(law, path) for path in self._excerpts]
        if len(self._strain):
            later = law.solve_loops(self._strain, self._loop, self._amplitude, self._accumulated)
            parts.append((later.stress, loop_derivatives(law, later, self._accumulated)))
        stress, derivatives = map(np.concatenate, zip(*parts, strict=True))
        return self._weights * (stress - self._measured), self._weights[:, None] * derivatives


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
