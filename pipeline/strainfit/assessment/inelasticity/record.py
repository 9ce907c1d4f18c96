"""The inelastic strain and energy per cycle of one specimen, from its record."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import ArrayLike

from strainfit.assessment.inelasticity.averaging import BINS, Batch, batches
from strainfit.assessment.inelasticity.loops import inelastic_strain_from_signal
from strainfit.core.arrays import FloatArray, floats
from strainfit.core.catalogue import inelasticity as codes
from strainfit.core.catalogue.reduction import AMPLITUDE_VARIES, NEGATIVE_LOOP_WIDTH
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Estimate, Notice, Result
from strainfit.core.numbers import format_number
from strainfit.core.statistics import Z_95, t_95
from strainfit.io.records.channels import Block
from strainfit.io.settings import ReadingSettings

# The fractions of the record, centred on its middle, that are tried as the stable stage.
_STAGE_FRACTIONS = (0.1, 0.2, 0.35, 0.5, 0.65, 0.8, 1.0)
# A change of width is a trend if it exceeds this many standard errors plus this fraction of the width. The limit is
# high, because a false alarm would keep exactly those cycles whose noise caused it.
_TREND_STANDARD_ERRORS, _TREND_FRACTION = 3.5, 0.02
# The width depends strongly on the stress, so the amplitude of averaged cycles may vary only by this fraction.
MAX_STRESS_VARIATION = 0.05
# Separates thin loops from low-cycle loops, whose shape the regression model does not follow: width / strain amplitude.
MAX_WIDTH_RATIO = 0.3
# The accuracy that the method aims for: the half-width of the confidence interval, as a fraction of the loop's width.
MAX_RELATIVE_UNCERTAINTY = 0.2
# With fewer samples, each branch of a loop has too few points to show its shape.
MIN_SAMPLES_PER_CYCLE = 12
# Without noise to average over, the loop must span this many steps of the logged strain to be resolved.
MIN_STEPS_PER_WIDTH = 5
# Noise of this fraction of a step acts as dither, so that averaging resolves values between the steps.
MIN_NOISE_PER_STEP = 0.5
# A measured modulus scatters by a few per cent. A larger difference suggests a wrong unit or the grips' elongation.
MODULUS_TOLERANCE = 0.15
# With fewer degrees of freedom, the scatter between batches gives no useful interval.
_MIN_DOF = 2
_WINDOWS = 24


class Window(Result):
    """The mean hysteresis loop of a range of cycles."""

    first_cycle: int
    last_cycle: int
    stress_amplitude: float
    inelastic_strain: Estimate


class AveragedLoop(Result):
    """The mean strain relative to the loop's centre line, along the rising and then the falling branch."""

    stress: list[float]
    strain: list[float]


class RecordLoop(Answer, Window):
    """The stable loop, in MPa, mm/mm and MJ/m³. `history` gives the width over the whole record.

    `phase_lag` is the lag between the channels, in degrees, that would give this width in an elastic specimen.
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
    """Options of `loop_width`: which cycles are averaged, and how the strain signal is scaled.

    Parameters
    ----------
    first_cycle, last_cycle : int, optional
        The range of cycles to average, to the nearest batch of cycles. If neither is given, the widest range around
        the middle of the record in which the width shows no trend is used.
    grip_factor : float, optional
        β1, the ratio of the elastic elongation of the grips and shoulders to that of the gauge length. With it, the
        strain may be any signal that is proportional to the elongation. By default the signal is strain in mm/mm.
    modulus : float, optional
        Young's modulus in MPa. With `grip_factor` it is required, and scales the signal (Troshchenko's Eq. 2).
        Otherwise it is only compared with the record's modulus.

    Examples
    --------
    >>> import strainfit
    >>> strainfit.Averaging(first_cycle=1000, last_cycle=5000)
    Averaging(first_cycle=1000, last_cycle=5000, grip_factor=None, modulus=None)
    """

    first_cycle: int | None = None
    last_cycle: int | None = None
    grip_factor: float | None = None
    modulus: float | None = None


def loop_width(strain: ArrayLike, stress: ArrayLike, averaging: Averaging | None = None) -> RecordLoop:
    """Measure the width of a thin hysteresis loop by averaging many cycles. The loop may be thinner than the noise.

    Parameters
    ----------
    strain : array
        Strain in mm/mm, sampled at a constant rate.
    stress : array
        Stress in MPa, at the same times.
    averaging : Averaging, optional
        The cycles to average, and the correction for the grips. By default the stable stage is averaged.

    Returns
    -------
    RecordLoop
        `inelastic_strain` (the width at the mean stress, in mm/mm), `loop_energy` in MJ/m³ and `shape_factor`, each
        with its `value` and its 95 % confidence interval `low` and `high`. Also `stress_amplitude`,
        `strain_amplitude`, the width's `history`, the averaged `loop` and `warnings`.

    Examples
    --------
    >>> import strainfit
    >>> import numpy as np
    >>> angle = np.arange(20_000) / 15
    >>> strain = 0.00125 * np.sin(angle) - 1e-5 * np.cos(angle) * np.abs(np.cos(angle))
    >>> loop = strainfit.loop_width(strain, 250 * np.sin(angle))
    >>> print(f"{loop.inelastic_strain.value:.1e} {loop.shape_factor.value:.2f}")
    2.0e-05 1.33
    """
    block = Block(stress=floats(stress), strain=floats(strain))
    if block.stress.ndim != 1 or block.stress.shape != np.shape(strain):
        raise InputError("Strain and stress are not two series of equal length.", "Give one value of each per sample.")
    return _evaluate(lambda: [block], averaging or Averaging(), "record")


def assess_record(paths: Sequence[Path], reading: ReadingSettings, averaging: Averaging) -> RecordLoop:
    from strainfit.io.records.opening import open_test  # slow to import

    test = open_test(list(paths), reading)
    try:
        if not test.has_record:
            raise InputError("This file has only peak values, and no hysteresis loops.", "Give the full record.")
        for source in test.sources:
            if source.kind == "record":
                source.require_strain()
        found = _evaluate(test.blocks, averaging, paths[0].stem)
    except InputError as error:
        raise error.in_file(paths[0]) from None
    return found.model_copy(update={"warnings": list(dict.fromkeys([*found.warnings, *test.notices]))})


def _evaluate(blocks: Callable[[], Iterable[Block]], averaging: Averaging, name: str) -> RecordLoop:
    all_batches, incomplete = batches(blocks)
    numbers = _cycle_numbers(all_batches)
    rows = _stage_rows(all_batches, numbers, averaging)
    stage = [all_batches[row] for row in rows]
    signal = _mean(stage, "strain_amplitude")
    if signal <= 0:
        raise InputError("The strain does not increase with the stress.", "Check the strain column and its sign.")
    stress, raw_width, width = _mean(stage, "stress_amplitude"), _mean(stage, "width"), _estimate(stage, "width")
    scale = _scale(averaging, stress, raw_width, signal)
    parts = np.array_split(np.arange(len(all_batches)), min(_WINDOWS, len(all_batches)))
    gauge_elastic = (signal - raw_width / 2) / (1 + (averaging.grip_factor or 0))
    return RecordLoop(
        warnings=list(_check_stage(stage, width, incomplete, averaging)),
        name=name,
        **dict(_window(all_batches, numbers, rows, scale)),
        cycles_averaged=_cycles_in(stage),
        mean_stress=_mean(stage, "mean_stress"),
        strain_amplitude=scale * (gauge_elastic + raw_width / 2),
        loop_energy=_estimate(stage, "area", stress * scale),
        shape_factor=_shape_factor(stage) if (width.low or 0) > 0 else Estimate(),
        signal_ratio=raw_width / signal,
        phase_lag=np.degrees(np.arcsin(np.clip(raw_width / (2 * signal), -1, 1))),
        strain_noise=scale * _mean(stage, "noise"),
        history=[_window(all_batches, numbers, part, scale) for part in parts],
        loop=_averaged_loop(stage, scale),
    )


def _cycle_numbers(all_batches: list[Batch]) -> FloatArray:
    """Each batch's first and last cycle: the machine's numbers, unless they are missing or decrease."""
    logged = floats([batch.logged for batch in all_batches])
    return logged if np.all(np.diff(logged.ravel()) >= 0) else floats([batch.counted for batch in all_batches])


def _stage_rows(all_batches: list[Batch], numbers: FloatArray, averaging: Averaging) -> np.ndarray:
    middles = numbers.mean(axis=1)
    if averaging.first_cycle is not None or averaging.last_cycle is not None:
        rows = np.flatnonzero((middles >= (averaging.first_cycle or 0)) & (middles <= (averaging.last_cycle or np.inf)))
        if not len(rows):
            raise InputError(
                "Too few of the record's cycles lie in the requested range.",
                f"Choose a range within cycles {numbers.min():.0f} to {numbers.max():.0f} that covers a batch of "
                f"{_cycles_in(all_batches[:1])} cycles.",
            )
        return rows
    # The widest stage that agrees with every narrower one is used. Noise allows a wide stage, and a trend does not.
    distance = np.abs(middles - (numbers.min() + numbers.max()) / 2)
    narrower: list[tuple[float, float]] = []
    for fraction in _STAGE_FRACTIONS:
        wider = np.flatnonzero(distance <= max(fraction * np.ptp(numbers) / 2, distance.min()))
        stage = [all_batches[row] for row in wider]
        width, stresses = _mean(stage, "width"), [batch.stress_amplitude for batch in stage]
        has_trend = any(
            abs(width - other) > _TREND_STANDARD_ERRORS * error + _TREND_FRACTION * abs(other)
            for other, error in narrower
        )
        if narrower and (has_trend or np.ptp(stresses) > MAX_STRESS_VARIATION * np.median(stresses)):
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


def _half_interval(stage: list[Batch], values: FloatArray, min_error: float) -> float:
    """Half the 95 % interval, from the scatter between batches. It is never less than the white-noise value."""
    weights, dof = _weights(stage), len(stage) - 1
    if dof < _MIN_DOF:
        return Z_95 * min_error
    between = np.linalg.norm(weights * (values - weights @ values)) * np.sqrt(len(stage) / dof)
    return float(max(t_95(dof) * between, Z_95 * min_error))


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
    """The strain per unit of the signal."""
    if averaging.grip_factor is None:
        return 1.0
    if averaging.modulus is None:
        raise InputError("The grip correction needs the modulus.", "Give --modulus or --card, or in Python `modulus`.")
    # The lower limit avoids 0/0 for a loop of zero width.
    ratio = max(abs(width), 1e-12 * signal) / signal
    strain = inelastic_strain_from_signal(stress, ratio, averaging.modulus, averaging.grip_factor)
    return float(strain) / (ratio * signal)


def _window(all_batches: list[Batch], numbers: FloatArray, rows: np.ndarray, scale: float) -> Window:
    stage = [all_batches[row] for row in rows]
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


def _check_stage(stage: list[Batch], width: Estimate, incomplete: int, averaging: Averaging) -> Iterable[Notice]:
    value, low, high = (number or 0.0 for number in (width.value, width.low, width.high))
    if high < 0:
        yield NEGATIVE_LOOP_WIDTH.notice(
            "The hysteresis loop has a negative width, which is physically impossible. The strain channel leads the "
            "stress channel. Use the same filters and sampling times for both.",
            "critical",
        )
    elif low <= 0:
        yield codes.WIDTH_NOT_RESOLVED.notice(
            "The loop width does not differ significantly from zero. Only its upper limit is valid, and there is no "
            "shape factor. Average more cycles."
        )
    elif high - value > MAX_RELATIVE_UNCERTAINTY * value:
        message = f"The loop width is uncertain by ±{100 * (high - value) / value:.0f} %. Average more cycles."
        yield codes.WIDTH_UNCERTAIN.notice(message)
    if value > MAX_WIDTH_RATIO * _mean(stage, "strain_amplitude"):
        yield codes.WIDE_LOOP.notice("The width of low-cycle loops can be wrong by 10 %. Use `strainfit reduce`.")
    stresses = [batch.stress_amplitude for batch in stage]
    if np.ptp(stresses) > MAX_STRESS_VARIATION * np.median(stresses):
        span = f"{format_number(min(stresses))} to {format_number(max(stresses))} MPa"
        message = f"The stress amplitude of the averaged cycles varies from {span}. Average a narrower range of cycles."
        yield AMPLITUDE_VARIES.notice(message, "caution")
    if sum(batch.samples for batch in stage) < MIN_SAMPLES_PER_CYCLE * _cycles_in(stage):
        yield codes.FEW_SAMPLES.notice(
            f"The record has fewer than {MIN_SAMPLES_PER_CYCLE} samples per cycle, so the loop's shape is unreliable. "
            "Log at a higher sampling rate."
        )
    step = min(batch.resolution for batch in stage)
    if step > abs(value) / MIN_STEPS_PER_WIDTH and _mean(stage, "noise") < MIN_NOISE_PER_STEP * step:
        yield codes.COARSE_STRAIN.notice(
            f"The strain is logged in steps of {step:.2g}, which is too coarse for this loop width. Log more digits."
        )
    if averaging.modulus and averaging.grip_factor is None:
        apparent = _mean(stage, "stress_amplitude") / (_mean(stage, "strain_amplitude") - value / 2)
        if abs(apparent / averaging.modulus - 1) > MODULUS_TOLERANCE:
            yield codes.MODULUS_DIFFERS.notice(
                f"The record shows a modulus of {apparent:.0f} MPa, but {averaging.modulus:.0f} MPa was given. "
                "Check the units, or give --grip-factor if the signal includes the grips."
            )
    if left_out := incomplete + sum(batch.outliers for batch in stage):
        yield codes.SAMPLES_LEFT_OUT.notice(f"Number of samples left out as spikes or for a missing value: {left_out}.")
