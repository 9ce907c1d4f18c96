"""Voce-Chaboche plasticity in uniaxial stress.

Between two reversals the hardening rules integrate in closed form, so the response is exact at any step size.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from strainfit.core.arrays import BoolArray, FloatArray, IntArray, floats

# The tolerance on the plastic strain gives the stress to about 1e-8 MPa. The iteration limit is only a safeguard.
_TOLERANCE, _MAX_ITERATIONS = 1e-13, 500
# This replaces γ = 0 (linear hardening), for which C/γ is undefined.
_MIN_GAMMA = 1e-9


@dataclass(frozen=True)
class StrainPaths:
    """Strain histories that each start in virgin material, joined end to end and split at their reversals."""

    strain: FloatArray
    branch: IntArray  # the branch of each sample
    end: FloatArray  # the strain at which each branch ends
    direction: FloatArray
    virgin: BoolArray  # whether a branch is the first of its history

    @classmethod
    def of(cls, histories: Sequence[ArrayLike]) -> "StrainPaths":
        paths = [np.atleast_1d(floats(history)) for history in histories]
        strain = np.concatenate(paths)
        direction = np.concatenate([np.where(np.diff(path, prepend=0.0) < 0, -1.0, 1.0) for path in paths])
        virgin = np.concatenate([np.arange(len(path)) == 0 for path in paths])
        starts = virgin | (direction != np.roll(direction, 1))
        return cls(strain, np.cumsum(starts) - 1, strain[np.roll(starts, -1)], direction[starts], virgin[starts])


@dataclass(frozen=True)
class BranchSolution:
    """The response at samples on monotonic branches.

    Each row of `state` holds εp, the remaining isotropic hardening r = σ0 + Q − R, and each Xᵢ, at the start of one
    branch. `flow` is the plastic strain from the start of its branch to each sample.
    """

    state: FloatArray
    direction: FloatArray  # of each branch
    branch: IntArray  # of each sample
    flow: FloatArray
    stress: FloatArray


@dataclass(frozen=True)
class Chaboche:
    """Isotropic (Voce) and kinematic (Armstrong-Frederick) hardening, in MPa and mm/mm.

        |σ − ΣXᵢ| = R = σ0 + Q·(1 − exp(−b·p))
        dXᵢ = Cᵢ·dεp − γᵢ·Xᵢ·dp

    p is the accumulated plastic strain, and `backstresses` holds the pairs (Cᵢ, γᵢ).
    """

    modulus: float
    sigma_0: float
    Q: float
    b: float
    backstresses: tuple[tuple[float, float], ...]

    def yield_stress(self, accumulated: ArrayLike) -> FloatArray:
        return self.sigma_0 - self.Q * np.expm1(-self.b * floats(accumulated))

    def stress(self, strain: ArrayLike | StrainPaths) -> FloatArray:
        """The stress along a strain history that begins at zero, in virgin material."""
        return self.solve_paths(strain if isinstance(strain, StrainPaths) else StrainPaths.of([strain])).stress

    def solve_paths(self, paths: StrainPaths, initial: FloatArray | None = None) -> BranchSolution:
        """The response along strain histories. Each begins in the `initial` state, or else in virgin material."""
        start = [0.0, self.Q, *[0.0] * len(self.backstresses)] if initial is None else initial.tolist()
        return self._solve(paths.strain, paths.branch, self._states(paths, start), paths.direction, self.b)

    def stable_amplitude(self, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress amplitude of the closed, symmetric loop at the given accumulated plastic strain."""
        amplitude = floats(strain_amplitude)
        return self.modulus * (amplitude - self._stable_plastic_strain(amplitude, self.yield_stress(accumulated)))

    def stable_branch(self, strain: ArrayLike, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress on the rising branch of that loop. The falling branch is its mirror image."""
        samples, amplitude, p = np.broadcast_arrays(floats(strain), floats(strain_amplitude), floats(accumulated))
        solution = self.solve_loops(samples.ravel(), np.arange(samples.size), amplitude.ravel(), p.ravel())
        return solution.stress.reshape(samples.shape)

    def solve_loops(
        self, strain: FloatArray, loop: IntArray, amplitude: FloatArray, accumulated: FloatArray
    ) -> BranchSolution:
        """The rising branches of closed loops. Sample k is on loop `loop[k]`, within which R is constant."""
        R = self.yield_stress(accumulated)
        plastic = self._stable_plastic_strain(amplitude, R)
        at_valley = [-C / gamma * np.tanh(gamma * plastic) for C, gamma in self._pairs]
        state = np.column_stack([-plastic, self.sigma_0 + self.Q - R, *at_valley])
        return self._solve(strain, loop, state, np.ones(len(state)), 0.0)

    @cached_property
    def _pairs(self) -> list[tuple[float, float]]:
        return [(C, max(gamma, _MIN_GAMMA)) for C, gamma in self.backstresses]

    def _solve(
        self, strain: FloatArray, branch: IntArray, state: FloatArray, directions: FloatArray, b: float
    ) -> BranchSolution:
        plastic, remaining, *backstresses = state.T[:, branch]
        direction = directions[branch]
        elastic_stress = self.modulus * (strain - plastic)
        overstress = direction * (elastic_stress - sum(backstresses)) - (self.sigma_0 + self.Q - remaining)
        flow, yields = np.zeros(len(strain)), np.flatnonzero(overstress > 0)
        terms = self._terms(direction[yields], [X[yields] for X in backstresses], remaining[yields], b)
        flow[yields] = self._flow(overstress[yields], terms)
        return BranchSolution(state, directions, branch, flow, elastic_stress - direction * self.modulus * flow)

    def _states(self, paths: StrainPaths, initial: list[float]) -> FloatArray:
        """εp, r and each Xᵢ at the start of each branch. It uses plain floats, since each branch needs the last."""
        pairs, final = self._pairs, self.sigma_0 + self.Q
        states = []
        for end, direction, virgin in zip(
            paths.end.tolist(), paths.direction.tolist(), paths.virgin.tolist(), strict=True
        ):
            if virgin:
                plastic, remaining, *backstresses = initial
            states.append((plastic, remaining, *backstresses))
            overstress = direction * (self.modulus * (end - plastic) - sum(backstresses)) - (final - remaining)
            if overstress > 0:
                flow = self._flow(float(overstress), self._terms(direction, backstresses, remaining, self.b))
                plastic += direction * flow
                remaining *= math.exp(-self.b * flow)
                backstresses = [
                    X - (direction * C / gamma - X) * math.expm1(-gamma * flow)
                    for X, (C, gamma) in zip(backstresses, pairs, strict=True)
                ]
        return floats(states)

    def _terms(self, direction: Any, backstresses: Sequence[Any], remaining: Any, b: float) -> list[tuple[Any, float]]:
        """For each hardening term, the stress that it can still add in this direction, and its rate."""
        terms = [(C / gamma - direction * X, gamma) for X, (C, gamma) in zip(backstresses, self._pairs, strict=True)]
        return [*terms, (remaining, b)] if b else terms

    def _flow(self, overstress: Any, terms: list[tuple[Any, float]]) -> Any:
        """The plastic strain d (`flow`) along a branch, for floats or for arrays. It solves

            overstress − E·d = Σ remaining·(1 − exp(−rate·d)).

        `overstress` is the amount by which an elastic branch would exceed the yield surface. Newton's method starts
        from zero and cannot overshoot, since every hardening term is concave and the slope leaves out softening.
        """
        scalar = isinstance(overstress, float)
        expm1, maximum, any_of = (math.expm1, max, bool) if scalar else (np.expm1, np.maximum, np.any)
        slopes = [maximum(remaining * rate, 0.0) for remaining, rate in terms]
        initial_stiffness = self.modulus + sum(slopes)
        flow = overstress / initial_stiffness
        for _ in range(_MAX_ITERATIONS):
            excess, stiffness = overstress - self.modulus * flow, initial_stiffness
            for (remaining, rate), slope in zip(terms, slopes, strict=True):
                decay = expm1(-rate * flow)
                excess = excess + remaining * decay
                stiffness = stiffness + slope * decay
            step = excess / stiffness
            flow = flow + step
            if not any_of(step > _TOLERANCE):
                break
        return flow

    def _stable_plastic_strain(self, amplitude: FloatArray, R: FloatArray) -> FloatArray:
        """The εp at which E·(amplitude − εp) = R + Σ(Cᵢ/γᵢ)·tanh(γᵢ·εp), by Newton's method from zero."""
        plastic = np.zeros(np.broadcast(amplitude, R).shape)
        for _ in range(_MAX_ITERATIONS):
            excess, stiffness = self.modulus * (amplitude - plastic) - R, floats(self.modulus)
            for C, gamma in self._pairs:
                saturation = np.tanh(gamma * plastic)
                excess = excess - C / gamma * saturation
                stiffness = stiffness + C * (1 - saturation**2)
            step = np.maximum(excess / stiffness, 0.0)
            plastic = plastic + step
            if not np.any(step > _TOLERANCE):
                break
        return plastic
