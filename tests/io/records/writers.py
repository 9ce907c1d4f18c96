"""A simulated record in the formats of machines and spreadsheets."""

import struct
import zipfile

import numpy as np
import xlsxwriter
from nptdms import ChannelObject, RootObject, TdmsWriter

from tests.io.records.records import plain_lines


def in_blocks(lines, size):
    blocks = ["MTS793|MPT|ENU|1|2|.|/|:|1|0|0|A"]
    for start in range(1, len(lines), size):
        blocks += ["", f"Cyclic Acquisition,,,,,Time:,{start}.5,Sec", f"Stored at:,{start},cycle,2", f"Points:,{size}"]
        blocks += [lines[0], "Sec,cycles,mm/mm,MPa", *lines[start : start + size]]
    return [line.replace(",", "\t") for line in blocks]


def write_tdms(path, record):
    with TdmsWriter(path) as writer:
        for part in np.array_split(np.arange(len(record.time)), 4):
            strain = ChannelObject("Test", "Strain", record.strain[part] * 100, {"unit_string": "%"})
            load = ChannelObject("Test", "Load", record.stress[part] * 50, {"unit_string": "N", "wf_increment": 0.25})
            writer.write_segment([RootObject({"Area_mm2": 50.0}), strain, load])
    return path


def write_xlsx(path, record):
    with xlsxwriter.Workbook(path) as book:
        sheet = book.add_worksheet()
        sheet.write_row(2, 1, ["time", "cycle", "strain", "stress"])
        for at, values in enumerate([record.time, record.cycle, record.strain, record.stress], 1):
            sheet.write_column(3, at, values)
    return path


def write_ods(path, rows):
    with zipfile.ZipFile(path, "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        table = f'<table:table table:name="Test">{rows}</table:table>'
        archive.writestr("content.xml", f"<office:document-content>{table}</office:document-content>")
    return path


def ods_rows(record):
    text = '<table:table-cell office:value-type="string"><text:p>{}</text:p></table:table-cell>'
    number = '<table:table-cell office:value-type="float" office:value="{}"></table:table-cell>'
    rows = [map((number if at else text).format, line.split(",")) for at, line in enumerate(plain_lines(record))]
    return "".join(f"<table:table-row>{''.join(cells)}</table:table-row>" for cells in rows)


def write_xls(path, record):
    """One sheet of BIFF8 records in a compound file of one allocation sector, so at most 63 kB."""

    def biff(kind, content=b""):
        return struct.pack("<HH", kind, len(content)) + content

    def start(kind):
        return biff(0x809, struct.pack("<HH12x", 0x600, kind))

    def entry(name, kind, child, sector, size):
        return struct.pack(
            "<64sHBBiii36xiQ", name.encode("utf-16-le"), 2 * len(name) + 2, kind, 1, -1, -1, child, sector, size
        )

    headings, *rows = (line.split(",") for line in plain_lines(record))
    cells = [biff(0x200, struct.pack("<IIHH2x", 0, len(rows) + 1, 0, len(headings)))]
    cells += [
        biff(0x204, struct.pack("<HHHHB", 0, at, 0, len(text), 0) + text.encode()) for at, text in enumerate(headings)
    ]
    for row, values in enumerate(rows, 1):
        cells += [biff(0x203, struct.pack("<HHHd", row, at, 0, float(value))) for at, value in enumerate(values)]
    stream = start(5) + biff(0x85, struct.pack("<IHBB4s", 40, 0, 4, 0, b"Test")) + biff(0xA)
    stream += start(0x10) + b"".join(cells) + biff(0xA)
    sectors = max(-(-len(stream) // 512), 8)
    end, free = -2, -1
    head = bytes.fromhex("d0cf11e0a1b11ae1")
    head += struct.pack("<16x5H6x9i109i", 62, 3, 0xFFFE, 9, 6, 0, 1, 1, 0, 4096, end, 0, end, 0, 0, *[free] * 108)
    chain = [-3, end, *range(3, sectors + 2), end]
    table = struct.pack("<128i", *chain, *[free] * (128 - len(chain)))
    folder = entry("Root Entry", 5, 1, end, 0) + entry("Workbook", 2, -1, 2, 512 * sectors)
    path.write_bytes(head + table + folder.ljust(512, b"\0") + stream.ljust(512 * sectors, b"\0"))
    return path
