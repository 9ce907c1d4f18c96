"""A small simulated record, and ways to write and read it."""

import numpy as np

from strainfit.io.records.channels import Block
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings

MODULUS = 200_000.0


def simulated_record(rows=400, amplitude=0.005, limit=400.0, modulus=MODULUS):
    """An elastic, perfectly plastic metal under a sine of 100 samples a cycle, rounded as a logger would."""
    time = np.arange(rows) * 0.25
    strain = amplitude * np.sin(2 * np.pi * np.arange(rows) / 100)
    stress = np.zeros(rows)
    for at in range(1, rows):
        stress[at] = min(max(stress[at - 1] + modulus * (strain[at] - strain[at - 1]), -limit), limit)
    return Block(stress.round(2) + 0.0, strain.round(7) + 0.0, time, np.arange(rows) // 100 + 1.0)


def as_lines(columns, separator=","):
    rows = zip(*columns.values(), strict=True)
    return [separator.join(columns), *(separator.join(f"{value:.10g}" for value in row) for row in rows)]


def plain_lines(record, separator=","):
    columns = {"time": record.time, "cycle": record.cycle, "strain": record.strain, "stress": record.stress}
    return as_lines(columns, separator)


def write(path, lines, end="\n", encoding="utf-8"):
    path.write_bytes("".join(line + end for line in lines).encode(encoding))
    return path


def joined(blocks):
    blocks = list(blocks)
    names = [name for name, values in vars(blocks[0]).items() if values is not None]
    return Block(**{name: np.concatenate([getattr(block, name) for block in blocks]) for name in names})


def read(path, **settings):
    """The whole record or peak log, and the source that gave it."""
    source = open_machine_file(path, ReadingSettings(**settings))
    return (joined(source.blocks()) if source.kind == "record" else source.peaks()), source


def codes(source):
    return [notice.code for notice in source.notices]


def severities(source):
    return [(notice.code, notice.severity) for notice in source.notices]


def assert_same(found, expected, channels=("stress", "strain", "time", "cycle")):
    for name in channels:
        np.testing.assert_allclose(getattr(found, name), getattr(expected, name), rtol=1e-6, atol=1e-12, err_msg=name)
