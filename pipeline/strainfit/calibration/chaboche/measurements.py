"""What the Chaboche fit uses of a specimen: a strain path, later loops and the hardening history."""

from dataclasses import dataclass, replace

import numpy as np

from strainfit.calibration.chaboche.paths import DEFAULT_GATE, FINE_GATE, reversals, thin_samples
from strainfit.core.arrays import FloatArray, IntArray

# The amount of data from each specimen limits the run time of the search.
SAMPLES_PER_BRANCH = 20
# The samples that are kept of a path. It needs more of them if no later loops show the shape of a branch.
MIN_PATH_SAMPLES, MIN_PATH_SAMPLES_WITHOUT_LOOPS, MAX_PATH_SAMPLES = 100, 600, 2000


@dataclass(frozen=True)
class LoadingPath:
    """Strain and stress without a gap. Unless the material is `virgin` at the start, its state there is fitted.

    That state includes the isotropic hardening so far if it is `hardened`.
    """

    strain: FloatArray
    stress: FloatArray
    virgin: bool = True
    hardened: bool = False

    def at(self, samples: IntArray | slice) -> "LoadingPath":
        return replace(self, strain=self.strain[samples], stress=self.stress[samples])

    def until(self, sample: int) -> "LoadingPath":
        return self.at(slice(sample + 1))


@dataclass(frozen=True)
class ClosedLoop:
    """A later loop, shifted so that its centre is at the origin. `accumulated` is the plastic strain p at its cycle."""

    cycle: int
    strain: FloatArray
    stress: FloatArray
    direction: FloatArray
    amplitude: float
    accumulated: float


@dataclass(frozen=True)
class AmplitudeHistory:
    """The hardening history: the amplitudes and the accumulated plastic strain at some cycles."""

    cycle: IntArray
    strain: FloatArray
    stress: FloatArray
    accumulated: FloatArray

    def at(self, rows: IntArray) -> "AmplitudeHistory":
        return AmplitudeHistory(self.cycle[rows], self.strain[rows], self.stress[rows], self.accumulated[rows])


@dataclass(frozen=True)
class Measurements:
    """One specimen's measurements, and their largest amplitudes."""

    specimen: str
    path: LoadingPath | None
    loops: list[ClosedLoop]
    history: AmplitudeHistory | None
    strain_amplitude: float
    stress_amplitude: float
    accumulated: float
    cracked: bool  # the end of the record was left out
    has_start: bool  # the data begins with the first cycles of the test
    stabilised: bool  # the data shows no hardening or softening

    def thinned(self) -> "Measurements":
        """A copy with only as many samples as the search needs."""
        path = self.path
        if path:
            turns = reversals(path.strain, FINE_GATE)
            fewest = MIN_PATH_SAMPLES if self.loops else MIN_PATH_SAMPLES_WITHOUT_LOOPS
            count = np.clip(SAMPLES_PER_BRANCH * len(turns), fewest, MAX_PATH_SAMPLES)
            # A cycle that is small in strain can still yield, and then it is not small in stress.
            turns = np.union1d(turns, reversals(path.stress, 2 * DEFAULT_GATE))
            path = path.at(np.union1d(turns, thin_samples(path.strain, path.stress, int(count))))
        return replace(self, path=path, loops=[thin_loop(loop, 2 * SAMPLES_PER_BRANCH) for loop in self.loops])


def thin_loop(loop: ClosedLoop, count: int) -> ClosedLoop:
    kept = thin_samples(loop.strain, loop.stress, count)
    return replace(loop, strain=loop.strain[kept], stress=loop.stress[kept], direction=loop.direction[kept])
