"""Voce-Chaboche plasticity in uniaxial stress.

Between two reversals the hardening rules integrate in closed form, so the response is exact at any step size.
"""

import math
from collections.abc import Sequence
from dataclasses import dataclass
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
        paths = strain if isinstance(strain, StrainPaths) else StrainPaths.of([strain])
        plastic, accumulated, *backstresses = self._states(paths).T[:, paths.branch]
        direction = paths.direction[paths.branch]
        trial = direction * (paths.strain - plastic)
        R = self.yield_stress(accumulated)
        flow = self._flow(trial, R, self.sigma_0 + self.Q - R, [direction * X for X in backstresses])
        return direction * self.modulus * (trial - flow)

    def stable_amplitude(self, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress amplitude of the closed, symmetric loop at the given accumulated plastic strain."""
        amplitude = floats(strain_amplitude)
        return self.modulus * (amplitude - self._stable_plastic_strain(amplitude, self.yield_stress(accumulated)))

    def stable_branch(self, strain: ArrayLike, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress on the rising branch of that loop. The falling branch is its mirror image."""
        R = self.yield_stress(accumulated)
        plastic = self._stable_plastic_strain(floats(strain_amplitude), R)
        at_valley = [-C / gamma * np.tanh(gamma * plastic) for C, gamma in self._pairs]
        trial = floats(strain) + plastic
        return self.modulus * (trial - self._flow(trial, R, 0.0, at_valley))

    @property
    def _pairs(self) -> list[tuple[float, float]]:
        return [(C, max(gamma, _MIN_GAMMA)) for C, gamma in self.backstresses]

    def _states(self, paths: StrainPaths) -> FloatArray:
        """εp, p and each Xᵢ at the start of each branch. It uses plain floats, since each branch needs the last."""
        pairs = self._pairs
        states = []
        for end, direction, virgin in zip(
            paths.end.tolist(), paths.direction.tolist(), paths.virgin.tolist(), strict=True
        ):
            if virgin:
                plastic, accumulated, backstresses = 0.0, 0.0, [0.0] * len(pairs)
            states.append((plastic, accumulated, *backstresses))
            R_remaining = self.Q * math.exp(-self.b * accumulated)
            R = self.sigma_0 + self.Q - R_remaining
            flow = self._flow(direction * (end - plastic), R, R_remaining, [direction * X for X in backstresses])
            plastic += direction * flow
            accumulated += flow
            backstresses = [
                X - (direction * C / gamma - X) * math.expm1(-gamma * flow)
                for X, (C, gamma) in zip(backstresses, pairs, strict=True)
            ]
        return floats(states)

    def _flow(self, trial: Any, R: Any, R_remaining: Any, backstresses: Sequence[Any]) -> Any:
        """The plastic strain d (`flow`) of a rising branch, for floats or for arrays. It solves

            E·(trial − d) = R + R_remaining·(1 − exp(−b·d)) + Σ[Xᵢ + (Cᵢ/γᵢ − Xᵢ)·(1 − exp(−γᵢ·d))].

        `trial` is the strain minus the plastic strain at the start of the branch. There the yield stress is R, and it
        can still change by `R_remaining`. Newton's method starts from zero and cannot overshoot, since every hardening
        term is concave and the slope leaves out softening.
        """
        expm1, maximum, any_of = (math.expm1, max, bool) if isinstance(trial, float) else (np.expm1, np.maximum, np.any)
        terms = [(C / gamma - X, gamma) for X, (C, gamma) in zip(backstresses, self._pairs, strict=True)]
        terms.append((R_remaining, self.b))
        slopes = [maximum(remaining * rate, 0.0) for remaining, rate in terms]
        overstress = self.modulus * trial - R - sum(backstresses)
        flow = 0.0 * trial
        for _ in range(_MAX_ITERATIONS):
            excess, stiffness = overstress - self.modulus * flow, self.modulus
            for (remaining, rate), slope in zip(terms, slopes, strict=True):
                decay = expm1(-rate * flow)
                excess = excess + remaining * decay
                stiffness = stiffness + slope * (1 + decay)
            step = maximum(excess / stiffness, 0.0)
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
