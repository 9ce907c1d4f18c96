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

_TOLERANCE = 1e-13
_MOST_STEPS = 500
_LEAST_GAMMA = 1e-9  # stands for linear hardening, where C/γ has no value


@dataclass(frozen=True)
class StrainPaths:
    """Strain histories that each begin in virgin material, end to end, cut into branches at their reversals."""

    strain: FloatArray
    branch: IntArray  # of each sample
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
    """|σ − ΣXᵢ| = σ0 + Q(1 − exp(−b·p)) and dXᵢ = Cᵢ·dεp − γᵢ·Xᵢ·dp, with `backstresses` the pairs (Cᵢ, γᵢ).

    p is the accumulated plastic strain. Stresses are in MPa.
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
        reach = direction * (paths.strain - plastic)
        size = self.yield_stress(accumulated)
        flow = self._flow(reach, size, self.sigma_0 + self.Q - size, [direction * X for X in backstresses])
        return direction * self.modulus * (reach - flow)

    def stable_amplitude(self, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress amplitude of the closed, symmetric loop after so much accumulated plastic strain."""
        amplitude = floats(strain_amplitude)
        return self.modulus * (amplitude - self._stable_plastic_strain(amplitude, self.yield_stress(accumulated)))

    def stable_branch(self, strain: ArrayLike, strain_amplitude: ArrayLike, accumulated: ArrayLike) -> FloatArray:
        """The stress on the rising branch of that loop. The falling branch is its mirror image."""
        size = self.yield_stress(accumulated)
        plastic = self._stable_plastic_strain(floats(strain_amplitude), size)
        at_valley = [-C / gamma * np.tanh(gamma * plastic) for C, gamma in self._pairs]
        reach = floats(strain) + plastic
        return self.modulus * (reach - self._flow(reach, size, 0.0, at_valley))

    @property
    def _pairs(self) -> list[tuple[float, float]]:
        return [(C, max(gamma, _LEAST_GAMMA)) for C, gamma in self.backstresses]

    def _states(self, paths: StrainPaths) -> FloatArray:
        """εp, p and each Xᵢ where each branch begins. Plain floats, since each branch needs the one before it."""
        pairs = self._pairs
        states = []
        for end, direction, virgin in zip(
            paths.end.tolist(), paths.direction.tolist(), paths.virgin.tolist(), strict=True
        ):
            if virgin:
                plastic, accumulated, backstresses = 0.0, 0.0, [0.0] * len(pairs)
            states.append((plastic, accumulated, *backstresses))
            to_come = self.Q * math.exp(-self.b * accumulated)
            size = self.sigma_0 + self.Q - to_come
            flow = self._flow(direction * (end - plastic), size, to_come, [direction * X for X in backstresses])
            plastic += direction * flow
            accumulated += flow
            backstresses = [
                X - (direction * C / gamma - X) * math.expm1(-gamma * flow)
                for X, (C, gamma) in zip(backstresses, pairs, strict=True)
            ]
        return floats(states)

    def _flow(self, reach: Any, size: Any, to_come: Any, backstresses: Sequence[Any]) -> Any:
        """The plastic strain d of a rising branch: E·(reach − d) = ΣXᵢ(d) + R(d). For floats or for arrays.

        `reach` is the strain less the plastic strain at the start, where the yield surface has the radius `size` and
        may still grow by `to_come`. Newton's method climbs from zero and cannot overshoot, since every hardening term
        is concave and the slope leaves softening out.
        """
        expm1, larger, anywhere = (
            (math.expm1, max, bool) if isinstance(reach, float) else (np.expm1, np.maximum, np.any)
        )
        terms = [(C / gamma - X, gamma) for X, (C, gamma) in zip(backstresses, self._pairs, strict=True)]
        terms.append((to_come, self.b))
        slopes = [larger(room * rate, 0.0) for room, rate in terms]
        overstress = self.modulus * reach - size - sum(backstresses)
        flow = 0.0 * reach
        for _ in range(_MOST_STEPS):
            excess, stiffness = overstress - self.modulus * flow, self.modulus
            for (room, rate), slope in zip(terms, slopes, strict=True):
                used = expm1(-rate * flow)
                excess = excess + room * used
                stiffness = stiffness + slope * (1 + used)
            step = larger(excess / stiffness, 0.0)
            flow = flow + step
            if not anywhere(step > _TOLERANCE):
                break
        return flow

    def _stable_plastic_strain(self, amplitude: FloatArray, size: FloatArray) -> FloatArray:
        """The εp at which E·(amplitude − εp) = R + Σ(Cᵢ/γᵢ)·tanh(γᵢ·εp), by the same climb."""
        plastic = np.zeros(np.broadcast(amplitude, size).shape)
        for _ in range(_MOST_STEPS):
            excess, stiffness = self.modulus * (amplitude - plastic) - size, floats(self.modulus)
            for C, gamma in self._pairs:
                saturation = np.tanh(gamma * plastic)
                excess = excess - C / gamma * saturation
                stiffness = stiffness + C * (1 - saturation**2)
            step = np.maximum(excess / stiffness, 0.0)
            plastic = plastic + step
            if not np.any(step > _TOLERANCE):
                break
        return plastic
