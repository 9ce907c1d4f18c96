"""The inelastic strain and energy a cycle of one specimen, from its record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.inelasticity.averaging import BINS, Batch, batches
from strainfit.assessment.inelasticity.loops import inelastic_strain_from_signal
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Estimate, Notice, Result
from strainfit.core.numbers import format_number
from strainfit.io.records.channels import Block
from strainfit.io.settings import ReadingSettings

# Shares of the record, about its middle, that may be its stable stage.
_STAGES = (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1.0)
_SAME_WIDTH = 0.02
_TREND = 3.5  # standard errors; a false alarm would leave the very cycles whose noise raised it
_STEADY_STRESS = 0.05
_WIDEST_RATIO = 0.3
_WINDOWS = 24
_LEAST_SAMPLES_A_CYCLE = 12


class Window(Result):
    """The mean loop of a stretch of cycles."""

    first_cycle: int
    last_cycle: int
    stress_amplitude: float
    inelastic_strain: Estimate


class AveragedLoop(Result):
    """The mean strain off the loop's middle line, at stresses from the valley up and down again."""

    stress: list[float]
    strain: list[float]


class RecordLoop(Answer, Window):
    """The stable loop, in MPa, mm/mm and MJ/m³. `phase_lag` is the lag, in degrees, that alone would open it this far.

    `history` gives the width over the whole record.
    """

    name: str
    cycles_averaged: int
    mean_stress: float
    strain_amplitude: float
    loop_energy: Estimate
    shape_factor: Estimate
    signal_ratio: float
    phase_lag: float
    strain_noise: float
    history: list[Window]
    loop: AveragedLoop


@dataclass(frozen=True)
class Averaging:
    """Which cycles are averaged; by default the stable stage about the middle of the record.

    With a `grip_factor` the strain channel is any signal that follows the elongation, and Eq. 2 gives it its scale
    from the `modulus`.
    """

    first_cycle: int | None = None
    last_cycle: int | None = None
    grip_factor: float | None = None
    modulus: float | None = None


def loop_width(strain: ArrayLike, stress: ArrayLike, averaging: Averaging | None = None) -> RecordLoop:
    """The stable loop of a record that is held in two arrays, sampled at a steady rate."""
    block = Block(stress=floats(stress), strain=floats(strain))
    if block.stress.ndim != 1 or block.stress.shape != np.shape(strain):
        raise InputError("Strain and stress are not two series of one length.", "Give one value of each a sample.")
    return _evaluate(lambda: [block], averaging or Averaging(), "record")


def assess_record(paths: Sequence[Path], reading: ReadingSettings, averaging: Averaging) -> RecordLoop:
    from strainfit.io.records.source import open_test  # slow to import

    test = open_test(list(paths), reading)
    try:
        if not test.has_record:
            raise InputError("This is a log of peaks, which holds no loops.", "Give the full record.")
        for source in test.sources:
            if source.kind == "record":
                source.require_strain()
        found = _evaluate(test.blocks, averaging, paths[0].stem)
    except InputError as error:
        raise error.in_file(paths[0]) from None
    return found.model_copy(update={"warnings": list(dict.fromkeys([*found.warnings, *test.notices]))})


def _evaluate(blocks: Callable[[], Iterable[Block]], averaging: Averaging, name: str) -> RecordLoop:
    everything, incomplete = batches(blocks)
    numbers = _cycle_numbers(everything)
    rows = _chosen(everything, numbers, averaging)
    stage = [everything[row] for row in rows]
    signal = _mean(stage, "strain_amplitude")
    if signal <= 0:
        raise InputError("The strain does not rise with the stress.", "Check the strain's column and its sign.")
    stress, width = _mean(stage, "stress_amplitude"), _estimate(stage, "width")
    raw_width = _mean(stage, "width")
    scale = _scale(averaging, stress, raw_width, signal)
    parts = np.array_split(np.arange(len(everything)), min(_WINDOWS, len(everything)))
    gauge_elastic = (signal - raw_width / 2) / (1 + (averaging.grip_factor or 0))
    resolved = (width.low or 0) > 0
    return RecordLoop(
        warnings=list(_doubts(stage, width, incomplete, averaging)),
        name=name,
        **dict(_window(everything, numbers, rows, scale)),
        cycles_averaged=_cycles_in(stage),
        mean_stress=_mean(stage, "mean_stress"),
        strain_amplitude=scale * (gauge_elastic + raw_width / 2),
        loop_energy=_estimate(stage, "area", stress * scale),
        shape_factor=_shape_factor(stage) if resolved else Estimate(),
        signal_ratio=raw_width / signal,
        phase_lag=np.degrees(np.arcsin(np.clip(raw_width / (2 * signal), -1, 1))),
        strain_noise=scale * _mean(stage, "noise"),
        history=[_window(everything, numbers, part, scale) for part in parts],
        loop=_averaged_loop(stage, scale),
    )


def _cycle_numbers(found: list[Batch]) -> FloatArray:
    """Each batch's first and last cycle: the machine's numbers, unless it has none or they ever fall."""
    logged = floats([batch.logged for batch in found])
    return logged if np.all(np.diff(logged.ravel()) >= 0) else floats([batch.counted for batch in found])


def _chosen(found: list[Batch], numbers: FloatArray, averaging: Averaging) -> np.ndarray:
    middles = numbers.mean(axis=1)
    if averaging.first_cycle is not None or averaging.last_cycle is not None:
        rows = np.flatnonzero((middles >= (averaging.first_cycle or 0)) & (middles <= (averaging.last_cycle or np.inf)))
        if not len(rows):
            raise InputError(
                "Too few of the record's cycles lie in the range that was asked for.",
                f"It runs from cycle {numbers.min():.0f} to {numbers.max():.0f}, and is averaged in batches of "
                f"{_cycles_in(found[:1])} cycles.",
            )
        return rows
    # The widest stage that agrees with every narrower one: noise allows a wide one, a trend does not.
    distance = np.abs(middles - (numbers.min() + numbers.max()) / 2)
    narrower: list[tuple[float, float]] = []
    for share in _STAGES:
        wider = np.flatnonzero(distance <= max(share * np.ptp(numbers) / 2, distance.min()))
        stage = [found[row] for row in wider]
        width, stresses = _mean(stage, "width"), [batch.stress_amplitude for batch in stage]
        moved = any(abs(width - other) > _TREND * error + _SAME_WIDTH * abs(other) for other, error in narrower)
        if narrower and (moved or np.ptp(stresses) > _STEADY_STRESS * np.median(stresses)):
            break
        rows = wider
        narrower.append((width, _regression_error(stage, "width")))
    return rows


def _weights(stage: list[Batch]) -> FloatArray:
    samples = floats([batch.samples for batch in stage])
    return samples / samples.sum()


def _mean(stage: list[Batch], name: str) -> float:
    return float(_weights(stage) @ [getattr(batch, name) for batch in stage])


def _cycles_in(stage: list[Batch]) -> int:
    return sum(batch.counted[1] - batch.counted[0] + 1 for batch in stage)


def _regression_error(stage: list[Batch], name: str) -> float:
    return float(np.linalg.norm(_weights(stage) * [getattr(batch, f"{name}_error") for batch in stage]))


def _half_interval(stage: list[Batch], values: FloatArray, least_error: float) -> float:
    """From the scatter between batches, which holds for noise of any kind, but no less than white noise gives."""
    from scipy.special import stdtrit  # slow to import

    weights, freedom = _weights(stage), len(stage) - 1
    if freedom < 2:
        return 1.96 * least_error
    between = np.linalg.norm(weights * (values - weights @ values)) * np.sqrt(len(stage) / freedom)
    return float(max(stdtrit(freedom, 0.975) * between, 1.96 * least_error))


def _estimate(stage: list[Batch], name: str, scale: float = 1.0) -> Estimate:
    value = _mean(stage, name)
    half = _half_interval(stage, floats([getattr(batch, name) for batch in stage]), _regression_error(stage, name))
    return Estimate(value=scale * value, low=scale * (value - half), high=scale * (value + half))


def _shape_factor(stage: list[Batch]) -> Estimate:
    mean_width = _mean(stage, "width")
    shape = _mean(stage, "area") / mean_width
    deviations = floats([(batch.area - shape * batch.width) / mean_width for batch in stage])
    half = _half_interval(stage, deviations, _regression_error(stage, "area") / mean_width)
    return Estimate(value=shape, low=shape - half, high=shape + half)


def _scale(averaging: Averaging, stress: float, width: float, signal: float) -> float:
    """Strain for one unit of the signal."""
    if averaging.grip_factor is None:
        return 1.0
    if averaging.modulus is None:
        raise InputError("The grip correction needs the modulus.", "Give --modulus or --card.")
    ratio = max(abs(width), 1e-12 * signal) / signal
    return float(inelastic_strain_from_signal(stress, ratio, averaging.modulus, averaging.grip_factor)) / (
        ratio * signal
    )


def _window(found: list[Batch], numbers: FloatArray, rows: np.ndarray, scale: float) -> Window:
    stage = [found[row] for row in rows]
    return Window(
        first_cycle=int(numbers[rows].min()),
        last_cycle=int(numbers[rows].max()),
        stress_amplitude=_mean(stage, "stress_amplitude"),
        inelastic_strain=_estimate(stage, "width", scale),
    )


def _averaged_loop(stage: list[Batch], scale: float) -> AveragedLoop:
    sums, counts = (np.sum([getattr(batch, name) for batch in stage], axis=0) for name in ("bin_sums", "bin_counts"))
    levels = _mean(stage, "mean_stress") + _mean(stage, "stress_amplitude") * ((2 * np.arange(BINS) + 1) / BINS - 1)
    around = np.array([*range(BINS), *range(2 * BINS - 1, BINS - 1, -1)])
    around = around[counts[around] > 0]
    return AveragedLoop(stress=levels[around % BINS].tolist(), strain=(scale * sums[around] / counts[around]).tolist())


def _doubts(stage: list[Batch], width: Estimate, incomplete: int, averaging: Averaging) -> Iterable[Notice]:
    value, low, high = (number or 0.0 for number in (width.value, width.low, width.high))
    if high < 0:
        message = (
            "The loop runs backwards, as if the specimen gave off energy. The strain channel leads the stress channel: "
            "match their filters and sampling times."
        )
        yield Notice(code="negative_loop_width", message=message, severity="critical")
    elif low <= 0:
        message = (
            "The loop's width cannot be told from zero, so only its upper limit holds, and it has no shape factor."
        )
        yield Notice(code="width_not_resolved", message=f"{message} Average more cycles.")
    elif high - value > 0.2 * value:
        message = f"The loop's width is known only to ±{100 * (high - value) / value:.0f} %. Average more cycles."
        yield Notice(code="width_uncertain", message=message)
    if value > _WIDEST_RATIO * _mean(stage, "strain_amplitude"):
        message = "These are low-cycle loops, whose width this method can miss by a tenth. Use `strainfit reduce`."
        yield Notice(code="wide_loop", message=message)
    stresses = [batch.stress_amplitude for batch in stage]
    if np.ptp(stresses) > _STEADY_STRESS * np.median(stresses):
        span = f"{format_number(min(stresses))} to {format_number(max(stresses))} MPa"
        yield Notice(code="amplitude_varies", message=f"The stress amplitude of the averaged cycles runs from {span}.")
    if sum(batch.samples for batch in stage) < _LEAST_SAMPLES_A_CYCLE * _cycles_in(stage):
        message = f"The record has under {_LEAST_SAMPLES_A_CYCLE} samples a cycle, too few to trust the loop's shape."
        yield Notice(code="few_samples", message=message)
    step = min(batch.resolution for batch in stage)
    if step > abs(value) / 5 and _mean(stage, "noise") < step / 2:
        message = (
            f"The strain is logged in steps of {step:.2g}, and has too little noise for averaging to see between them. "
            "Log more digits."
        )
        yield Notice(code="coarse_strain", message=message)
    if averaging.modulus and averaging.grip_factor is None:
        apparent = _mean(stage, "stress_amplitude") / (_mean(stage, "strain_amplitude") - value / 2)
        if abs(apparent / averaging.modulus - 1) > 0.15:
            message = (
                f"The record shows a modulus of {apparent:.0f} MPa, not {averaging.modulus:.0f}. Check the units, "
                "or give --grip-factor if the signal includes the grips."
            )
            yield Notice(code="modulus_differs", message=message)
    if left_out := incomplete + sum(batch.outliers for batch in stage):
        message = f"Samples left out as spikes or for a missing value: {left_out}."
        yield Notice(code="samples_left_out", message=message, severity="note")
