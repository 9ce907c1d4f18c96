"""Masing behaviour: the rising branches of all stable loops coincide when shifted to a common compressive tip."""

from collections.abc import Mapping, Sequence

import numpy as np

from strainfit.calibration.compatibility.model import Branch, Masing
from strainfit.calibration.diagnostics.conditions import has_mixed_conditions
from strainfit.calibration.diagnostics.levels import level_labels
from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import comparisons as codes
from strainfit.model.observation import Observation
from strainfit.reduction.table import Loop

# A fraction of the stress. Each loop is from another specimen, so a smaller deviation is treated as scatter.
MAX_DEVIATION = 0.05
# Loops whose strain amplitudes are within this fraction are too similar to compare, and count as one level.
LOOP_LEVEL_TOLERANCE = 0.1
# A fraction of the strain amplitude. Narrower loops are nearly straight lines, which coincide in any material.
MIN_PLASTIC_FRACTION = 0.1
# A complete loop has a strain range of two amplitudes. With this many or fewer, a part of it is missing.
MIN_RANGE_IN_AMPLITUDES = 1.6
# Fewer samples do not show the shape of a branch.
MIN_BRANCH_SAMPLES = 8
_POINTS = 40


def check_masing(observations: Sequence[Observation], loops: Mapping[str, Loop]) -> Masing:
    """Compare the upper half of each stable loop's rising branch with the largest loops at the same strain."""
    if has_mixed_conditions(observations):
        return Masing(statement="Masing behaviour was not checked, because the tests mix strain rates or temperatures.")
    rising = {
        test.specimen: branch
        for test in sorted(observations, key=lambda test: test.specimen)
        if test.specimen in loops and _is_wide(test) and (branch := _rising_branch(loops[test.specimen], test))
    }
    # A serration can make one loop overshoot, so the amplitude of the test is preferred to that of the loop.
    stated = {test.specimen: test.strain_amplitude for test in observations}
    amplitudes = {specimen: stated[specimen] or strain[-1] / 2 for specimen, (strain, _) in rising.items()}
    levels = level_labels(list(amplitudes.values()), LOOP_LEVEL_TOLERANCE)
    if levels.max(initial=0) == 0:
        return Masing(
            statement="Masing behaviour was not checked, because the check needs complete stable loops with enough "
            "plastic strain at two or more levels."
        )
    largest = [branch for branch, level in zip(rising.values(), levels, strict=True) if level == levels.max()]
    branches = []
    for specimen, (strain, stress) in rising.items():
        reference = np.mean([np.interp(strain, *branch) for branch in largest], axis=0)
        branches.append(
            Branch(
                specimen=specimen,
                strain_amplitude=amplitudes[specimen],
                deviation=stress[_POINTS // 2 :].sum() / reference[_POINTS // 2 :].sum() - 1,
                strain=strain.round(7).tolist(),
                stress=stress.round(2).tolist(),
            )
        )
    deviations = np.array([branch.deviation for branch in branches])
    return _conclusion(max((float(np.median(deviations[levels == level])) for level in set(levels)), key=abs), branches)


def _is_wide(test: Observation) -> bool:
    plastic, total = test.plastic_strain_amplitude, test.strain_amplitude
    return plastic is None or total is None or plastic >= MIN_PLASTIC_FRACTION * total


def _rising_branch(loop: Loop, test: Observation) -> tuple[FloatArray, FloatArray] | None:
    """Strain and stress from the compressive tip, at equal steps of strain. None for an incomplete loop."""
    known = np.isfinite(loop.strain * loop.stress)
    strain, stress = loop.strain[known], loop.stress[known]
    if len(strain) < 2 * MIN_BRANCH_SAMPLES or np.ptp(strain) <= MIN_RANGE_IN_AMPLITUDES * (test.strain_amplitude or 0):
        return None
    # A tip is an extreme of both channels together. This also finds it in a hold, or if one channel is noisy.
    diagonal = strain / np.ptp(strain) + stress / max(np.ptp(stress), 1e-9)
    order = np.roll(np.arange(len(strain)), -np.argmin(diagonal))
    order = order[: np.argmax(diagonal[order]) + 1]
    strain, stress = strain[order] - strain[order[0]], stress[order] - stress[order[0]]
    if len(order) < MIN_BRANCH_SAMPLES or strain[-1] <= 0 or stress[-1] <= 0:
        return None
    ascending = np.argsort(strain, kind="stable")
    # A moving average over one output step, on a grid that is eight times finer, removes serrations.
    fine_strain = np.linspace(0, strain[-1], 8 * (_POINTS - 1) + 1)
    fine_stress = np.interp(fine_strain, strain[ascending], stress[ascending])
    fine_stress[4:-4] = np.convolve(fine_stress, np.full(9, 1 / 9), "valid")
    return fine_strain[::8], fine_stress[::8]


def _conclusion(deviation: float, branches: list[Branch]) -> Masing:
    holds, size = abs(deviation) <= MAX_DEVIATION, f"{100 * abs(deviation):.1f} %"
    statement = (
        f"The material shows Masing behaviour. The rising branches of its stable loops agree within {size} in stress."
        if holds
        else f"The material does not show Masing behaviour. The rising branches of the smaller stable loops lie up to "
        f"{size} {'above' if deviation > 0 else 'below'} the largest loops in stress. Loops that are constructed by "
        "doubling the cyclic curve have the correct tips, but not the correct shape or energy."
    )
    warnings = [] if holds else [codes.NOT_MASING.notice(statement)]
    return Masing(holds=holds, statement=statement, largest_deviation=deviation, branches=branches, warnings=warnings)
