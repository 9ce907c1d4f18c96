"""TDMS, through npTDMS. A group is read like a workbook's sheet, and its channels like columns."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from nptdms import TdmsFile
from nptdms.log import log_manager

from strainfit.core.arrays import FloatArray
from strainfit.core.catalogue import formats as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.formats.columnar import ColumnarGrid, Values
from strainfit.io.formats.files import file_size, random_access
from strainfit.io.formats.grid import FormatOptions, Grid, find_sheet, sheet_notices
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.typed import as_text, decoding
from strainfit.io.formats.waveforms import Axis, axes_of, resampled
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column, make_column

_KIND = "TDMS file"
_CLOCK = "waveform time"
# Channels of one rate may end a little apart. This is a fraction of their length.
MAX_LENGTH_DIFFERENCE = 0.05

# An incomplete file gets the warning cut_last_line, so npTDMS need not print its own.
log_manager.set_level(logging.ERROR)


@dataclass
class TdmsGrid(ColumnarGrid):
    """`clock` is the time of the rows, and is an extra column after the channels.

    `shifted` has the time axes of the channels that are not sampled at the times of the rows.
    """

    group: str
    channels: list[str]
    clock: Axis | None
    shifted: dict[int, Axis]

    def batches(self, indices: Sequence[int], size: int) -> Iterator[list[Values]]:
        # Each read loads the whole segments that it touches, and a file may be one segment, so reads are few and long.
        span = 10 * size
        with random_access(self.path) as stream, decoding(_KIND):
            file = TdmsFile.open(stream)
            for start in range(0, self.length, span):
                count = min(span, self.length - start)
                columns = [self._read(file, index, start, count) for index in indices]
                for at in range(0, count, size):
                    yield [values[at : at + size] for values in columns]

    def _read(self, file: Any, index: int, start: int, count: int) -> Values:
        if self.clock and index == len(self.channels):
            return self.clock.times(start, count)
        channel = file[self.group][self.channels[index]]
        if self.clock and index in self.shifted:
            return self._resampled(channel, index, self.shifted[index].positions(self.clock.times(start, count)))
        values = _samples(channel, start, count)
        if isinstance(values, np.ndarray):
            return np.append(values, np.full(count - len(values), np.nan))
        return [*values, *[None] * (count - len(values))]

    def _resampled(self, channel: Any, index: int, positions: FloatArray) -> Values:
        first, last = np.clip([positions[0], positions[-1] + 2], 0, len(channel)).astype(int).tolist()
        values = _samples(channel, first, last - first)
        if isinstance(values, np.ndarray):
            return resampled(values, positions - first, hold=_quantity(self.layout.columns[index]) == "cycle")
        return [values[int(at)] if 0 <= at < len(values) else None for at in positions - first]


def _samples(channel: Any, start: int, count: int) -> Values:
    values = channel.read_data(start, count) if count and start < len(channel) else np.empty(0, channel.dtype)
    if values.dtype.kind in "fiu":
        with np.errstate(invalid="ignore"):
            return values.astype(np.float64)
    return list(map(str, values))


def _quantity(column: Column) -> str | None:
    meaning = meaning_of(column, "record")
    return meaning.quantity if meaning else None


def _choose_group(file: Any, wanted: str | None, path: Path) -> tuple[Any, list[Notice]]:
    sizes = {group.name: sum(map(len, group.channels())) for group in file.groups()}
    names = [name for name, size in sizes.items() if size]
    if not names:
        raise InputError("The file has no channel with data.", "If it is a .tdms_index file, use the .tdms file.")
    if wanted is not None:
        return file[find_sheet(wanted, names, "group")], []
    chosen = max(names, key=lambda name: sizes[name])
    return file[chosen], sheet_notices(path, "group", chosen, [name for name in names if name != chosen], "caution")


def _rows(columns: list[Column], lengths: list[int], axes: list[Axis | None]) -> tuple[Axis | None, int]:
    """The time and the number of the rows. They span the load, at the rate of the fastest load or strain."""
    everything = range(len(columns))
    loads = [at for at in everything if _quantity(columns[at]) in ("stress", "force")] or list(everything)
    main = max(loads, key=lambda at: lengths[at])
    if (own := axes[main]) is None:
        same = (axis for axis, length in zip(axes, lengths, strict=True) if axis and length == lengths[main])
        return next(same, None), lengths[main]
    strains = (axes[at] for at in everything if _quantity(columns[at]) == "strain")
    step = min([own.step, *(axis.step for axis in strains if axis)])
    return Axis(own.start, step), round((lengths[main] - 1) * own.step / step) + 1


def _alignment_notice(name: str, axis: Axis | None, length: int, grid: TdmsGrid, is_signal: bool) -> Notice | None:
    where = f'{grid.path.name}: Channel "{name}"'
    if axis is None or grid.clock is None:
        if abs(length - grid.length) <= MAX_LENGTH_DIFFERENCE * grid.length:
            return None
        message = (
            f"{where} has {length} values and the load has {grid.length}, and the file gives no time step for both. "
            "They are paired from the first value on. If their rates differ, export them with a common time base."
        )
        return codes.CHANNELS_ALIGNED.notice(message, "caution")
    if axis.matches(grid.clock, grid.length):
        return None
    delay, is_slow = axis.start - grid.clock.start, is_signal and axis.step > 1.01 * grid.clock.step
    message = (
        f"{where} begins {abs(delay):g} s {'before' if delay < 0 else 'after'} the load, and has a step of "
        f"{axis.step:g} s. It is interpolated to the times of the other channels, every {grid.clock.step:g} s."
    )
    remedy = " Peaks between its samples are lost. Check that it has enough samples per cycle." * is_slow
    return codes.CHANNELS_ALIGNED.notice(message + remedy, "caution" if is_slow else "note")


def open_tdms(path: Path, options: FormatOptions) -> Grid:
    style = NumberStyle(".")
    with random_access(path) as stream, decoding(_KIND):
        file = TdmsFile.open(stream)
        group, notices = _choose_group(file, options.sheet, path)
        channels = [channel for channel in group.channels() if len(channel)]
        named = [(channel.name, str(channel.properties.get("unit_string", ""))) for channel in channels]
        columns = [make_column(at, *entry) for at, entry in enumerate(named)]
        lengths, axes = [len(channel) for channel in channels], axes_of(channels)
        clock, length = _rows(columns, lengths, axes)
        if max(length, *lengths) > file_size(path):
            raise ValueError("it declares more values than it has bytes")
        preamble = [[key, as_text(value, style)] for key, value in (file.properties | group.properties).items()]
        if file.file_status.incomplete_final_segment:
            message = f"{path.name}: The end of the file is missing. Check that the rest covers the whole test."
            notices.append(codes.CUT_LAST_LINE.notice(message))
    shifted = {at: axis for at, axis in enumerate(axes) if axis and clock and not axis.matches(clock, length)}
    columns += [make_column(len(columns), _CLOCK, "s")] if clock else []
    layout = Layout(columns, preamble, [[column.heading for column in columns]], 0)
    names = [name for name, _ in named]
    grid = TdmsGrid(path, f'TDMS, group "{group.name}"', layout, [], style, length, group.name, names, clock, shifted)
    grid.notices = notices
    for at, name in enumerate(names):
        is_signal = _quantity(columns[at]) not in ("cycle", "time")
        if notice := _alignment_notice(name, axes[at], lengths[at], grid, is_signal):
            grid.column_notices[at] = notice
    for at, axis in shifted.items():
        # A longer delay loses a real part of the test, so it is still reported as missing values.
        if clock and 0 < (late := clock.positions(np.array([axis.start]))[0]) <= MAX_LENGTH_DIFFERENCE * length:
            grid.late_rows[at] = int(np.ceil(late))
    grid.take_sample(options.decimal)
    return grid
