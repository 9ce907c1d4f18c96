"""Exact derivatives of the Voce-Chaboche stress. They cost about one simulation, and differences one per constant.

The constants are θ = (σ0, σ∞, b, a₁ … aₙ, γ₁ … γₙ), with σ∞ = σ0 + Q and aᵢ = Cᵢ/γᵢ. The state at the start of a branch
is z = (εp, r, X₁ … Xₙ), with r = σ∞ − R. After a plastic strain d in the direction s = ±1, the state is

    εp' = εp + s·d        r' = r·exp(−b·d)        Xᵢ' = s·aᵢ + (Xᵢ − s·aᵢ)·exp(−γᵢ·d)

and the stress is σ = E·(ε − εp'). The yield condition F = s·(σ − ΣXᵢ') − σ∞ + r' = 0 determines d, so a change of z or
θ changes d by δF / (E + H), where H is the plastic modulus. The chain rule carries ∂z/∂θ from branch to branch.
"""

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.laws.chaboche import BranchSolution, Chaboche, StrainPaths

# Positions in z, and in θ.
_PLASTIC, _REMAINING = 0, 1
_INITIAL_YIELD, _FINAL_YIELD, _B = 0, 1, 2


def constants_of(law: Chaboche) -> FloatArray:
    """θ. Every γ must be positive."""
    C, gamma = np.transpose(law.backstresses)
    return np.array([law.sigma_0, law.sigma_0 + law.Q, law.b, *(C / gamma), *gamma])


def path_derivatives(law: Chaboche, solution: BranchSolution, paths: StrainPaths) -> tuple[FloatArray, FloatArray]:
    """∂σ/∂θ and ∂σ/∂z₀ with one row per sample, where z₀ is the state at the start of the sample's path."""
    size, count = solution.state.shape[1], len(constants_of(law))
    ends = np.flatnonzero(np.diff(solution.branch, append=-1))
    steps = _step_derivatives(law, solution.state, solution.direction, solution.flow[ends])
    # S = ∂z/∂(θ, z₀). In virgin material r = σ∞ − σ0.
    initial = np.hstack([np.zeros((size, count)), np.eye(size)])
    initial[_REMAINING, [_INITIAL_YIELD, _FINAL_YIELD]] = -1, 1
    S, sensitivities = initial, []
    for step, virgin, flow in zip(steps, paths.virgin.tolist(), solution.flow[ends].tolist(), strict=True):
        S = initial if virgin else S
        sensitivities.append(S)
        if flow > 0:
            S = step[:, :size] @ S
            S[:, :count] += step[:, size:]
    derivatives = _stress_derivatives(law, solution, np.array(sensitivities), hardens=True)
    return derivatives[:, :count], derivatives[:, count:]


def loop_derivatives(law: Chaboche, solution: BranchSolution, accumulated: FloatArray) -> FloatArray:
    """∂σ/∂θ on closed loops. Their state at the valley follows from the plastic strain amplitude q:

    εp = −q        r = Q·exp(−b·p)        Xᵢ = −aᵢ·tanh(γᵢ·q)        E·(εa − q) = σ∞ − r − ΣXᵢ
    """
    a, gamma = np.split(constants_of(law)[3:], 2)
    n, terms = len(a), np.arange(len(a))
    q = -solution.state[:, [_PLASTIC]]
    saturation, decay = np.tanh(gamma * q), np.exp(-law.b * accumulated)
    slope = a * (1 - saturation**2)
    S = np.zeros((len(q), 2 + n, 3 + 2 * n))
    S[:, _REMAINING, :3] = np.column_stack([-decay, decay, -law.Q * accumulated * decay])
    S[:, 2 + terms, 3 + terms] = -saturation
    S[:, 2 + terms, 3 + n + terms] = -slope * q
    by_q = S.sum(axis=1)
    by_q[:, _FINAL_YIELD] -= 1
    by_q *= (q > 0) / (law.modulus + slope @ gamma)[:, None]
    S[:, _PLASTIC] = -by_q
    S[:, 2:] -= (slope * gamma)[:, :, None] * by_q[:, None]
    return _stress_derivatives(law, solution, S, hardens=False)


def _stress_derivatives(law: Chaboche, solution: BranchSolution, S: FloatArray, hardens: bool) -> FloatArray:
    """δσ = −E·(δεp + s·δd) at each sample. `S` holds the derivatives of each branch's state, first those by θ."""
    size, yields = solution.state.shape[1], np.flatnonzero(solution.flow > 0)
    branch = solution.branch[yields]
    s = solution.direction[branch]
    by_d = s * _flow_derivatives(law, solution.state[branch].T, s, solution.flow[yields], hardens)
    by_plastic = np.einsum("zk,kzc->kc", by_d[:size], S[branch])
    by_plastic[:, : len(by_d) - size] += by_d[size:].T
    derivatives = S[solution.branch, _PLASTIC]
    derivatives[yields] += by_plastic
    return -law.modulus * derivatives


def _flow_derivatives(law: Chaboche, z: FloatArray, s: FloatArray, d: FloatArray, hardens: bool) -> FloatArray:
    """∂d/∂(z, θ), with one column per sample. Unless the material `hardens`, r is constant along the branch."""
    a, gamma = constants_of(law)[3:].reshape(2, -1, 1)
    b, one = law.b * hardens, np.ones(len(d))
    isotropic, kinematic = np.exp(-b * d), np.exp(-gamma * d)
    r, unsaturated = z[_REMAINING] * isotropic, (a - s * z[2:]) * kinematic
    by_z = [-law.modulus * s, isotropic, -s * kinematic]
    by_theta = [0 * one, -one, -r * d * hardens, kinematic - 1, -unsaturated * d]
    H = b * r + (gamma * unsaturated).sum(axis=0)
    return np.vstack([*by_z, *by_theta]) / (law.modulus + H)


def _step_derivatives(law: Chaboche, state: FloatArray, s: FloatArray, d: FloatArray) -> FloatArray:
    """∂z'/∂(z, θ) from the start to the end of each branch."""
    a, gamma = constants_of(law)[3:].reshape(2, -1, 1)
    z, n, size = state.T, len(a), state.shape[1]
    isotropic, kinematic = np.exp(-law.b * d), np.exp(-gamma * d)
    r, unsaturated = z[_REMAINING] * isotropic, (s * a - z[2:]) * kinematic
    along_d = np.vstack([s, -law.b * r, gamma * unsaturated])
    steps = along_d[:, None] * _flow_derivatives(law, z, s, d, hardens=True)
    states, terms = np.arange(size), np.arange(n)
    steps[states, states] += np.vstack([np.ones(len(d)), isotropic, kinematic])
    steps[_REMAINING, size + _B] -= r * d
    steps[2 + terms, size + 3 + terms] += s * (1 - kinematic)
    steps[2 + terms, size + 3 + n + terms] += unsaturated * d
    return np.moveaxis(steps, 2, 0)
