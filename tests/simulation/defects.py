"""The defects of real records, applied to simulated ones. Each function takes a record and returns a new one."""

from dataclasses import replace

import numpy as np

from strainfit.core.arrays import FloatArray
from strainfit.io.records.channels import Block
from tests.simulation.record import select


def _required(channel: FloatArray | None) -> FloatArray:
    if channel is None:
        raise ValueError("This defect needs a channel that the record does not have.")
    return channel


def without(record: Block, *channels: str) -> Block:
    return replace(record, **dict.fromkeys(channels))  # type: ignore[arg-type]


def restart_counter(record: Block, after: int) -> Block:
    cycle = _required(record.cycle)
    return replace(record, cycle=np.where(cycle > after, cycle - after, cycle))


def stick_counter(record: Block, at: int, cycles: int) -> Block:
    """The counter stops for `cycles` cycles, and is too low by that number from then on."""
    cycle = _required(record.cycle)
    return replace(record, cycle=cycle - np.clip(cycle - at, 0, cycles))


def count_half_cycles(record: Block, period: float) -> Block:
    """The counter advances twice in each period."""
    return replace(record, cycle=np.floor(2 * _required(record.time) / period + 1e-9) + 1)


def log_every(record: Block, step: int, first: int = 0) -> Block:
    """Only the `first` cycles and every `step`-th are logged."""
    cycle = _required(record.cycle)
    return select(record, (cycle <= max(first, 1)) | (cycle % step == 0))


def restart_clock(record: Block, at: float) -> Block:
    time = _required(record.time)
    return replace(record, time=np.where(time >= at, time - at, time))


def pause(record: Block, at: float, seconds: float) -> Block:
    time = _required(record.time)
    return replace(record, time=np.where(time >= at, time + seconds, time))


def add_spikes(record: Block, channel: str, count: int, width: int = 1, seed: int = 0) -> Block:
    """Spikes of either sign, from a third to twice the channel's range."""
    generator = np.random.default_rng(seed)
    values = _required(getattr(record, channel)).copy()
    places = generator.choice(len(values) // 20 - 1, count, replace=False) * 20 + generator.integers(5, 12, count)
    heights = np.ptp(values) * generator.uniform(1 / 3, 2, count) * generator.choice([-1, 1], count)
    values[places[:, None] + np.arange(width)] += heights[:, None]
    return replace(record, **{channel: values})


def add_serrations(record: Block, depth: float, seed: int = 0) -> Block:
    """During plastic flow, the stress drops at random by up to `depth` and recovers within a few samples."""
    generator = np.random.default_rng(seed)
    stress = record.stress
    steps = np.diff(stress, prepend=0)
    flowing = (steps * stress > 0) & (np.abs(steps) < np.quantile(np.abs(steps), 0.6))
    drops = flowing * (generator.random(len(stress)) < 0.08) * generator.uniform(0.3, 1, len(stress))
    teeth = np.minimum(np.convolve(drops, [1, 0.75, 0.5, 0.25])[: len(stress)], 1)
    return replace(record, stress=stress - np.sign(stress) * depth * teeth * flowing)


def break_after(record: Block, cycle: int, compression: float = 0.0) -> Block:
    """Later cycles carry no tension, and only the fraction `compression` of their compressive stress."""
    broken = _required(record.cycle) > cycle
    return replace(record, stress=np.where(broken, compression * np.minimum(record.stress, 0), record.stress))


def lose_values(record: Block, fraction: float, seed: int = 0) -> Block:
    """Each channel lacks this fraction of its values."""
    generator = np.random.default_rng(seed)
    channels = {name: values for name, values in vars(record).items() if values is not None}
    return Block(
        **{name: np.where(generator.random(len(row)) < fraction, np.nan, row) for name, row in channels.items()}
    )
