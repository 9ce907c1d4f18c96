"""Clock times, date stamps and day numbers give the same time as plain seconds. All data is simulated."""

from datetime import UTC, datetime, timedelta, timezone

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import pytest

from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings
from tests.io.formats.workbooks import Shown, as_csv, as_xlsx
from tests.io.records.records import assert_same, codes, joined, read, simulated_record

RECORD = simulated_record()
# The record passes midnight, and the end of a month.
START = datetime(2024, 1, 31, 23, 59, 30)
EXCEL_EPOCH = datetime(1899, 12, 30)


def table(headings, cells, record=RECORD, start=START, part=slice(None)):
    channels = zip(
        record.time.tolist(), record.cycle.tolist(), record.strain.tolist(), record.stress.tolist(), strict=True
    )
    rows = [[*cells(start + timedelta(seconds=time)), *rest] for time, *rest in channels]
    return [[*headings, "Cycle", "Strain", "Stress"], *rows[part]]


def day_number(moment):
    return (moment - EXCEL_EPOCH) / timedelta(days=1)


@pytest.mark.parametrize("rows", [400, 4000], ids=["cell by cell", "pyarrow"])
@pytest.mark.parametrize(
    ("headings", "forms"),
    [
        (["Time"], ["%H:%M:%S.%f"]),
        (["Time (hh:mm:ss)"], ["%H:%M:%S,%f"]),
        (["Time"], ["%I:%M:%S.%f %p"]),
        (["Zeit"], ["%M:%S.%f"]),
        (["Timestamp"], ["%Y-%m-%dT%H:%M:%S.%fZ"]),
        (["Logged"], ["%d.%m.%Y %H:%M:%S,%f"]),
        (["Date/Time"], ["%d/%m/%Y %H:%M:%S.%f"]),
        (["Date/Time"], ["%m/%d/%y %I:%M:%S.%f %p"]),
        (["Time"], ["%d-%b-%Y %H:%M:%S.%f"]),
        (["时间"], ["%Y/%m/%d %H:%M:%S:%f"]),
        (["Datum", "Uhrzeit"], ["%d.%m.%Y", "%H:%M:%S.%f"]),
        (["Time"], ["%a %b %d %H:%M:%S.%f %Y"]),
        (["Time"], ["%Y%m%dT%H%M%S.%f"]),
        (["Time"], ["%Hh %Mmin %S.%fs"]),
        (["Time"], ["PT%HH%MM%S.%fS"]),
        (["Time (hhmmss)"], ["%H%M%S.%f"]),
        (["Date", "Time"], ["31/01/2024", "%H:%M:%S.%f"]),
    ],
)
def test_stamps_in_text(tmp_path, headings, forms, rows):
    record = simulated_record(rows)
    found, source = read(as_csv(tmp_path / "a", table(headings, lambda t: map(t.strftime, forms), record)))
    assert_same(found, record)
    assert codes(source) == []


@pytest.mark.parametrize(
    "number",
    [lambda t: t.timestamp(), lambda t: round(1000 * t.timestamp()), lambda t: f"{t:%Y%m%d%H%M%S.%f}"[:17]],
    ids=["Unix time", "in milliseconds", "yyyymmddhhmmss"],
)
def test_stamps_that_are_one_number(tmp_path, number):
    rows = table(["Timestamp"], lambda t: [number(t)], start=START.replace(tzinfo=UTC))
    assert read(as_csv(tmp_path / "a", rows))[0].time == pytest.approx(RECORD.time - RECORD.time[0], abs=0.02)


def test_rows_that_share_a_whole_second_are_spread_over_it(tmp_path):
    # Logging starts in the middle of a second, and pauses for a minute.
    seconds = np.concatenate([np.arange(3, 205), np.arange(807, 1005)]) / 10
    headings, *rows = table(["Time"], lambda t: [t])
    stamped = [[f"{START + timedelta(seconds=s):%H:%M:%S}", *row[1:]] for s, row in zip(seconds, rows, strict=False)]
    found, source = read(as_csv(tmp_path / "a", [headings, ["hh:mm:ss", "", "", ""], *stamped]))
    assert found.time == pytest.approx(seconds)
    assert codes(source) == []


@pytest.mark.parametrize("rows", [400, 5000])
def test_durations_and_stamps_of_several_lengths(tmp_path, rows):
    record, start = simulated_record(rows), START - timedelta(hours=23, minutes=59, seconds=50)
    assert_same(read(as_csv(tmp_path / "a", table(["Elapsed"], lambda t: [t - start], record)))[0], record)


@pytest.mark.parametrize("form", ["%d/%m/%Y %H:%M:%S.%f", "%m/%d/%Y %H:%M:%S.%f"])
def test_the_order_of_day_and_month_follows_from_the_next_date(tmp_path, form):
    rows = table(["Time"], lambda t: [t.strftime(form)], start=datetime(2024, 3, 4, 23, 59, 30))
    assert_same(read(as_csv(tmp_path / "a", rows))[0], RECORD)


def test_a_twelve_hour_clock_and_a_change_of_time_zone(tmp_path):
    rows = table(["Time"], lambda t: [t.strftime("%I:%M:%S.%f")], start=datetime(2024, 3, 4, 12, 59, 30))
    assert_same(read(as_csv(tmp_path / "a", rows))[0], RECORD)
    rows = table(["Time"], lambda t: [t.replace(tzinfo=UTC).astimezone(timezone(timedelta(hours=t.month))).isoformat()])
    assert_same(read(as_csv(tmp_path / "a", rows))[0], RECORD)


@pytest.mark.parametrize(
    "cell",
    [
        lambda t: t,
        lambda t: t.time(),
        lambda t: t - datetime(2024, 1, 31),
        lambda t: Shown(day_number(t) - day_number(datetime(2024, 1, 31)), "hh:mm:ss"),
    ],
)
def test_times_in_a_workbook(tmp_path, cell):
    assert_same(read(as_xlsx(tmp_path / "a", table(["Time"], lambda t: [cell(t)])))[0], RECORD)


@pytest.mark.parametrize(
    ("heading", "number", "expected"),
    [
        ("Time", day_number, ["time_in_days"]),
        ("Date", day_number, ["time_in_days"]),
        ("Time", lambda t: day_number(t) % 1, ["time_in_days"]),
        ("Time (d)", day_number, []),
        ("Time in days", lambda t: (t - START) / timedelta(days=1), []),
    ],
)
def test_day_numbers_of_excel(tmp_path, heading, number, expected):
    found, source = read(as_csv(tmp_path / "a", table([heading], lambda t: [number(t)])))
    np.testing.assert_allclose(found.time, RECORD.time, atol=2e-5)
    assert codes(source) == expected


def test_seconds_in_the_range_of_day_numbers_stay_seconds(tmp_path):
    found, source = read(
        as_csv(tmp_path / "a", table(["Time"], lambda t: [45_000 + (t - START).total_seconds() / 250]))
    )
    np.testing.assert_allclose(found.time, 45_000 + RECORD.time / 250)
    assert codes(source) == []


def test_a_date_counts_the_days_between_the_rows_of_a_sparse_log(tmp_path):
    moments = [START + timedelta(seconds=10**power) for power in range(7)]
    rows = [[f"{t:%d/%m/%Y}", f"{t:%H:%M:%S}", 10**power, 500, -500] for power, t in enumerate(moments)]
    log, _ = read(as_csv(tmp_path / "a", [["Date", "Time", "Cycle", "Max stress", "Min stress"], *rows]))
    np.testing.assert_allclose(log.time, log.cycle - 1)


def test_two_numbers_are_a_time_only_if_the_heading_says_which(tmp_path):
    rows = [[f"{n // 2}:{30 * (n % 2):02}", n, 500, -500] for n in range(1, 9)]
    for heading, step in (("Time (mm:ss)", 30), ("Time (hh:mm)", 1800), ("Time", None)):
        log, source = read(as_csv(tmp_path / "a", [[heading, "Cycle", "Max stress", "Min stress"], *rows]))
        assert log.time[1] == step if step else (log.time, codes(source)) == (None, ["column_unused"])


@pytest.mark.parametrize(
    ("kind", "cell"),
    [
        (pa.timestamp("ns"), lambda t: t),
        (pa.timestamp("ms", "Europe/Berlin"), lambda t: t),
        (pa.time64("us"), lambda t: t.time()),
        (pa.duration("ns"), lambda t: t - START),
        (pa.large_string(), str),
    ],
)
def test_times_in_parquet(tmp_path, kind, cell):
    time = pa.array([cell(START + timedelta(seconds=t)) for t in RECORD.time.tolist()], kind)
    pq.write_table(pa.table(vars(RECORD) | {"time": time, "travel": RECORD.cycle}), tmp_path / "a")
    assert_same(read(tmp_path / "a")[0], RECORD)


@pytest.mark.parametrize("form", ["%H:%M:%S.%f", "%d/%m/%Y %H:%M:%S.%f", "%Y-%m-%d %H:%M:%S.%f"])
def test_the_files_of_a_test_share_one_clock(tmp_path, form):
    parts = {"b": slice(200, None), "a": slice(200)} if "%d" in form else {"a": slice(200), "b": slice(200, None)}
    paths = [as_csv(tmp_path / n, table(["Time"], lambda t: [t.strftime(form)], part=p)) for n, p in parts.items()]
    test = open_test(paths, ReadingSettings())
    assert_same(joined(test.blocks()), RECORD)
    assert test.notices == []
