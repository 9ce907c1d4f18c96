"""What is measured on each cycle of a frame."""

from functools import partial

import numpy as np

from strainfit.core.arrays import FloatArray, IntArray, floats
from strainfit.reduction.averages import median
from strainfit.reduction.record import shapes
from strainfit.reduction.record.samples import Samples
from strainfit.reduction.record.segmentation import Cuts
from strainfit.reduction.record.spans import reduce_spans
from strainfit.reduction.record.tips import noise_bias

Rows = dict[str, FloatArray]

FEWEST_SAMPLES_FOR_SHAPE = 14
_HARMLESS_NOISE = 0.002


def timing(samples: Samples, index: IntArray) -> Rows:
    """The position, the clock and the counter at one sample of each cycle."""
    channels = {"position": samples.position, "time": samples.time, "counter": samples.cycle}
    return {name: floats(values[index]) for name, values in channels.items() if values is not None}


def measure(samples: Samples, cuts: Cuts, strain_noise: float) -> Rows:
    stress, strain = samples.stress, samples.strain
    rows = timing(samples, cuts.peak)
    rows["peak_stress"] = stress[cuts.peak]
    rows["valley_stress"] = np.where(cuts.has_valley, stress[cuts.valley], np.nan)
    if strain is None:
        return rows
    highest = reduce_spans(np.maximum, strain, cuts.start, np.maximum(cuts.valley - 1, cuts.start))
    lowest = reduce_spans(np.minimum, strain, cuts.peak, np.maximum(cuts.stop - 1, cuts.valley))
    shaped = cuts.valley - cuts.start >= FEWEST_SAMPLES_FOR_SHAPE
    whole = cuts[shaped & cuts.closed]
    strain_range, bias = np.float64(median(highest - lowest)), 0.0
    if len(whole) and strain_noise > _HARMLESS_NOISE * strain_range:
        bias = noise_bias(strain, whole, strain_noise)
    rows["peak_strain"] = highest - bias
    rows["valley_strain"] = np.where(cuts.has_valley, lowest + bias, np.nan)
    unloading = cuts.has_valley & (cuts.valley - cuts.peak >= FEWEST_SAMPLES_FOR_SHAPE // 2)
    for name, shape, measurable in (
        ("loop_width", shapes.loop_width, shaped & cuts.closed),
        ("loop_energy", shapes.loop_energy, shaped & cuts.closed),
        ("compliance", partial(shapes.unloading_compliance, strain_range=strain_range, noise=strain_noise), unloading),
    ):
        if measurable.any():
            rows[name] = np.full(len(cuts), np.nan)
            with np.errstate(divide="ignore", invalid="ignore"):
                rows[name][measurable] = shape(stress, strain, cuts if measurable.all() else cuts[measurable])
    return rows


def joined(parts: list[Rows]) -> Rows:
    """The rows of all the parts, which are emptied on the way so that a long table is never held twice."""
    lengths = [len(part["position"]) for part in parts]
    names = dict.fromkeys(name for part in parts for name in part)
    return {
        name: np.concatenate(
            [part.pop(name) if name in part else np.full(n, np.nan) for part, n in zip(parts, lengths, strict=True)]
        )
        for name in names
    }
