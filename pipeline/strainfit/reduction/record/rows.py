"""The values that are measured on each cycle of a frame."""

from functools import partial

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.reduction.averages import median
from strainfit.reduction.record import shapes
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import CycleIndices
from strainfit.reduction.record.spans import reduce_spans
from strainfit.reduction.record.tips import noise_bias

Rows = dict[str, FloatArray]

# With fewer samples per cycle, the straight lines between them cut off too much of the loop.
MIN_LOOP_SAMPLES = 14
# Strain noise below this fraction of the strain range hardly moves the extremes, so they are not corrected.
MIN_CORRECTED_NOISE = 0.002


def timing(samples: Samples, index: IntArray) -> Rows:
    """The position, the time and the counter at one sample of each cycle."""
    channels = {"position": samples.position, "time": samples.time, "counter": samples.cycle}
    return {name: floats(values[index]) for name, values in channels.items() if values is not None}


def measure(samples: Samples, cycles: CycleIndices, strain_noise: float) -> Rows:
    stress, strain = samples.stress, samples.strain
    rows = timing(samples, cycles.peak)
    rows["peak_stress"] = stress[cycles.peak]
    rows["valley_stress"] = np.where(cycles.has_valley, stress[cycles.valley], np.nan)
    if samples.travel is not None:
        for name, extreme in (("peak_travel", np.maximum), ("valley_travel", np.minimum)):
            rows[name] = reduce_spans(extreme, samples.travel, cycles.start, cycles.valley)
    if strain is None:
        return rows
    highest = reduce_spans(np.maximum, strain, cycles.start, np.maximum(cycles.valley - 1, cycles.start))
    lowest = reduce_spans(np.minimum, strain, cycles.peak, np.maximum(cycles.stop - 1, cycles.valley))
    resolved = cycles.valley - cycles.start >= MIN_LOOP_SAMPLES
    whole = cycles[resolved & cycles.closed]
    strain_range, bias = np.float64(median(highest - lowest)), 0.0
    if len(whole) and strain_noise > MIN_CORRECTED_NOISE * strain_range:
        bias = noise_bias(strain, whole, strain_noise)
    rows["peak_strain"] = highest - bias
    rows["valley_strain"] = np.where(cycles.has_valley, lowest + bias, np.nan)
    unloading = cycles.has_valley & (cycles.valley - cycles.peak >= MIN_LOOP_SAMPLES // 2)
    for name, shape, measurable in (
        ("loop_width", shapes.loop_width, resolved & cycles.closed),
        ("loop_energy", shapes.loop_energy, resolved & cycles.closed),
        ("compliance", partial(shapes.unloading_compliance, strain_range=strain_range, noise=strain_noise), unloading),
    ):
        if measurable.any():
            rows[name] = np.full(len(cycles), np.nan)
            with np.errstate(divide="ignore", invalid="ignore"):
                rows[name][measurable] = shape(stress, strain, cycles if measurable.all() else cycles[measurable])
    return rows


def concatenate_rows(parts: list[Rows]) -> Rows:
    """The rows of all the parts, which are emptied, so that a long table is never in memory twice."""
    lengths = [len(part["position"]) for part in parts]
    names = dict.fromkeys(name for part in parts for name in part)
    return {
        name: np.concatenate(
            [part.pop(name) if name in part else np.full(n, np.nan) for part, n in zip(parts, lengths, strict=True)]
        )
        for name in names
    }
