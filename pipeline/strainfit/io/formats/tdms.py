"""TDMS, through npTDMS. A group is read like a workbook's sheet, and its channels like columns."""

import logging
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from nptdms import TdmsFile
from nptdms.log import log_manager

from strainfit.core.catalogue import formats as codes
from strainfit.core.errors import InputError
from strainfit.core.models import Notice
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.formats.columnar import ColumnarGrid, Values
from strainfit.io.formats.files import file_size, random_access
from strainfit.io.formats.grid import FormatOptions, Grid, find_sheet, sheet_notices
from strainfit.io.formats.layout import Layout
from strainfit.io.formats.typed import as_text, decoding
from strainfit.io.headings.parsing import make_column

_KIND = "TDMS file"
_CLOCK = "waveform time"

# An incomplete file gets the warning cut_last_line, so npTDMS need not print its own.
log_manager.set_level(logging.ERROR)


@dataclass
class TdmsGrid(ColumnarGrid):
    """`clock` is the start and the step of the waveform's time, which is an extra column after the channels."""

    group: str
    channels: list[str]
    clock: tuple[float, float] | None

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
            return self.clock[0] + self.clock[1] * np.arange(start, start + count, dtype=np.float64)
        values = file[self.group][self.channels[index]].read_data(start, count)
        if values.dtype.kind in "fiu":
            with np.errstate(invalid="ignore"):
                return np.append(values.astype(np.float64), np.full(count - len(values), np.nan))
        return [*map(str, values), *[None] * (count - len(values))]


def _choose_group(file: Any, wanted: str | None, path: Path) -> tuple[Any, list[Notice]]:
    sizes = {group.name: sum(map(len, group.channels())) for group in file.groups()}
    names = [name for name, size in sizes.items() if size]
    if not names:
        raise InputError("The file has no channel with data.", "If it is a .tdms_index file, use the .tdms file.")
    if wanted is not None:
        return file[find_sheet(wanted, names, "group")], []
    chosen = max(names, key=lambda name: sizes[name])
    return file[chosen], sheet_notices(path, "group", chosen, [name for name in names if name != chosen], "caution")


def _clock(channels: Sequence[Any]) -> tuple[float, float] | None:
    steps = {float(channel.properties["wf_increment"]) for channel in channels if "wf_increment" in channel.properties}
    if len(steps) > 1 and len({len(channel) for channel in channels}) > 1:
        raise InputError("The channels are sampled at different rates.", "Export them with a common time base.")
    # LabVIEW writes a step of 1 if the time step is unknown.
    if len(steps) != 1 or steps == {1.0}:
        return None
    return float(channels[0].properties.get("wf_start_offset", 0.0)), steps.pop()


def open_tdms(path: Path, options: FormatOptions) -> Grid:
    style = NumberStyle(".")
    with random_access(path) as stream, decoding(_KIND):
        file = TdmsFile.open(stream)
        group, notices = _choose_group(file, options.sheet, path)
        channels = [channel for channel in group.channels() if len(channel)]
        length, clock = max(map(len, channels)), _clock(channels)
        if length > file_size(path):
            raise ValueError("it declares more values than it has bytes")
        named = [(channel.name, str(channel.properties.get("unit_string", ""))) for channel in channels]
        preamble = [[key, as_text(value, style)] for key, value in (file.properties | group.properties).items()]
        if file.file_status.incomplete_final_segment:
            message = f"{path.name}: The end of the file is missing. Check that the rest covers the whole test."
            notices.append(codes.CUT_LAST_LINE.notice(message))
    columns = [make_column(at, *entry) for at, entry in enumerate(named + ([(_CLOCK, "s")] if clock else []))]
    layout = Layout(columns, preamble, [[column.heading for column in columns]], 0)
    names = [name for name, _ in named]
    grid = TdmsGrid(path, f'TDMS, group "{group.name}"', layout, [], style, length, group.name, names, clock)
    grid.notices = notices
    grid.take_sample(options.decimal)
    return grid
