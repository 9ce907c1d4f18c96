"""Masing behaviour: laid together at their compressive tips, the rising branches of all stable loops coincide."""

from collections.abc import Mapping, Sequence

import numpy as np

from strainfit.calibration.compatibility.model import Branch, Masing
from strainfit.calibration.diagnostics.conditions import mixes_conditions
from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Notice
from strainfit.model.observation import Observation
from strainfit.reduction.table import Loop

# Like specimens differ by some 2 % in stress, so a smaller departure cannot be told from scatter.
TOLERANCE = 0.05
SAME_LOOP = 0.1  # in amplitude
_POINTS = 40
_FEWEST_SAMPLES = 8
_LEAST_PLASTIC_SHARE = 0.1  # of the amplitude: thinner loops are straight lines, which coincide in any material


def check_masing(observations: Sequence[Observation], loops: Mapping[str, Loop]) -> Masing:
    """Compare the upper half of each stable loop's rising branch with the largest loops' at the same strain."""
    if mixes_conditions(observations):
        return Masing(statement="Masing behaviour was not checked: the tests mix strain rates or temperatures.")
    risen = {
        one.specimen: branch
        for one in sorted(observations, key=lambda one: one.specimen)
        if one.specimen in loops and _is_open(one) and (branch := _rising_branch(loops[one.specimen], one))
    }
    # A serration can carry one loop past its set amplitude, so that one is preferred to the loop's own.
    stated = {one.specimen: one.strain_amplitude for one in observations}
    amplitudes = {specimen: stated[specimen] or strain[-1] / 2 for specimen, (strain, _) in risen.items()}
    levels = level_labels(list(amplitudes.values()), SAME_LOOP)
    if levels.max(initial=0) == 0:
        return Masing(statement="Masing behaviour was not checked: that takes open stable loops at two or more levels.")
    largest = [branch for branch, level in zip(risen.values(), levels, strict=True) if level == levels.max()]
    branches = []
    for specimen, (strain, stress) in risen.items():
        reference = np.mean([np.interp(strain, *branch) for branch in largest], axis=0)
        deviation = stress[_POINTS // 2 :].sum() / reference[_POINTS // 2 :].sum() - 1
        branches.append(
            Branch(
                specimen=specimen,
                strain_amplitude=amplitudes[specimen],
                deviation=deviation,
                strain=strain.round(7).tolist(),
                stress=stress.round(2).tolist(),
            )
        )
    deviations = np.array([branch.deviation for branch in branches])
    return _judged(max((float(np.median(deviations[levels == level])) for level in set(levels)), key=abs), branches)


def _is_open(one: Observation) -> bool:
    if one.plastic_strain_amplitude is None or one.strain_amplitude is None:
        return True
    return one.plastic_strain_amplitude >= _LEAST_PLASTIC_SHARE * one.strain_amplitude


def _rising_branch(loop: Loop, one: Observation) -> tuple[FloatArray, FloatArray] | None:
    """Strain and stress from the compressive tip, at even steps of strain. None for a loop that is not whole."""
    known = np.isfinite(loop.strain * loop.stress)
    strain, stress = loop.strain[known], loop.stress[known]
    if len(strain) < 2 * _FEWEST_SAMPLES or np.ptp(strain) <= 1.6 * (one.strain_amplitude or 0):
        return None
    # A tip is a corner in both channels, which also finds it in a hold and under noise in one of them.
    diagonal = strain / np.ptp(strain) + stress / max(np.ptp(stress), 1e-9)
    order = np.roll(np.arange(len(strain)), -np.argmin(diagonal))
    order = order[: np.argmax(diagonal[order]) + 1]
    strain, stress = strain[order] - strain[order[0]], stress[order] - stress[order[0]]
    if len(order) < _FEWEST_SAMPLES or strain[-1] <= 0 or stress[-1] <= 0:
        return None
    rising = np.argsort(strain, kind="stable")
    fine = np.linspace(0, strain[-1], 8 * (_POINTS - 1) + 1)
    traced = np.interp(fine, strain[rising], stress[rising])
    traced[4:-4] = np.convolve(traced, np.full(9, 1 / 9), "valid")  # averages serrations away
    return fine[::8], traced[::8]


def _judged(deviation: float, branches: list[Branch]) -> Masing:
    size = f"{100 * abs(deviation):.1f} %"
    if abs(deviation) <= TOLERANCE:
        statement = f"The material shows Masing behaviour: its stable loops rise along one curve, within {size}."
        return Masing(holds=True, statement=statement, largest_deviation=deviation, branches=branches)
    statement = (
        f"The material does not show Masing behaviour: smaller stable loops rise up to {size} "
        f"{'above' if deviation > 0 else 'below'} the largest in stress. Loops drawn by doubling the cyclic curve have "
        "the right tips, but not the right shape or energy."
    )
    notice = Notice(code="not_masing", message=statement, severity="note")
    return Masing(holds=False, statement=statement, largest_deviation=deviation, branches=branches, warnings=[notice])
