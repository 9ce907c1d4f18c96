"""TDMS channels with their own starts, steps and units of time. All data is simulated."""

import numpy as np
import pytest
from nptdms import ChannelObject, TdmsWriter

from strainfit.io.formats import columnar
from tests.io.records.records import assert_same, read, severities, simulated_record

RECORD = simulated_record()
START = np.datetime64("2024-01-01T00:00:00.000")


def tdms(path, **channels):
    """Each channel is its values, and the properties that differ from those of a waveform with a step of 0.25 s."""
    usual = {"Stress": (RECORD.stress, {}), "Strain": (RECORD.strain, {})}
    objects = []
    for name, (values, own) in (usual | channels).items():
        about = {"wf_increment": 0.25, "wf_start_offset": 0.0, "wf_start_time": START} | own
        objects.append(ChannelObject("Test", name, values, {k: v for k, v in about.items() if v is not None}))
    with TdmsWriter(path) as writer:
        writer.write_segment(objects)
    return path


@pytest.mark.parametrize(
    ("unit", "step"), [("Time (ms)", 250.0), ("ms", 250.0), ("min", 0.25 / 60), ("µs", 250_000.0), ("s", 0.25)]
)
def test_the_unit_of_the_time_step(tmp_path, unit, step):
    about = {"wf_xunit_string": unit, "wf_increment": step}
    found, source = read(tdms(tmp_path / "a", Stress=(RECORD.stress, about), Strain=(RECORD.strain, about)))
    assert_same(found, RECORD, ("stress", "strain", "time"))
    assert source.notices == []


@pytest.mark.parametrize("late", [{"wf_start_time": START + np.timedelta64(1, "s")}, {"wf_start_offset": 1.0}])
def test_a_channel_that_starts_later_is_aligned(tmp_path, late, monkeypatch):
    monkeypatch.setattr(columnar, "CHUNK_ROWS", 30)
    found, source = read(tdms(tmp_path / "a", Strain=(RECORD.strain[4:], late)))
    np.testing.assert_array_equal(found.strain, [np.nan] * 4 + RECORD.strain[4:].tolist())
    assert severities(source) == [("channels_aligned", "note")]
    found, _ = read(tdms(tmp_path / "a", Stress=(RECORD.stress[4:], late)))
    np.testing.assert_array_equal([found.strain, found.time], [RECORD.strain[4:], RECORD.time[4:]])


@pytest.mark.parametrize("step", [1.0, 5.0, 0.01, None])
def test_an_unused_channel_at_another_rate_changes_nothing(tmp_path, step):
    found, source = read(
        tdms(tmp_path / "a", Temperature=(np.full(int(100 / (step or 9)), 850.0), {"wf_increment": step}))
    )
    assert_same(found, RECORD, ("stress", "strain", "time"))
    assert source.notices == []


def test_a_slower_strain_is_interpolated_and_a_slower_counter_is_held(tmp_path):
    slow = {"Strain": (RECORD.strain[::2], {"wf_increment": 0.5}), "Cycle": (RECORD.cycle[::4], {"wf_increment": 1.0})}
    found, source = read(tdms(tmp_path / "a", **slow))
    assert_same(found, RECORD, ("stress", "time", "cycle"))
    # Linear interpolation of A·sin(ωt) over a step h errs by at most A·(ωh)²/8.
    np.testing.assert_allclose(found.strain[:-1], RECORD.strain[:-1], atol=0.005 * (2 * np.pi / 50) ** 2 / 8 + 1e-7)
    assert severities(source) == [("channels_aligned", "caution"), ("channels_aligned", "note")]


def test_unequal_channels_without_a_time_step_are_a_caution(tmp_path):
    _, source = read(tdms(tmp_path / "a", Strain=(RECORD.strain[:300], {"wf_increment": None})))
    assert ("channels_aligned", "caution") in severities(source)


def test_a_channel_of_time_stamps(tmp_path):
    stamps = START + (1000 * RECORD.time).astype("timedelta64[ms]")
    bare = {"wf_increment": None, "wf_start_time": None}
    path = tdms(tmp_path / "a", Time=(stamps, bare), Stress=(RECORD.stress, bare), Strain=(RECORD.strain, bare))
    np.testing.assert_allclose(read(path)[0].time, RECORD.time, atol=1e-5)


def test_a_long_delay_or_a_gap_in_a_late_channel_is_still_a_caution(tmp_path):
    half, with_gap = len(RECORD.strain) // 2, RECORD.strain[4:].copy()
    with_gap[20] = np.nan
    for values, rows in ((RECORD.strain[half:], half), (with_gap, 4)):
        _, source = read(tdms(tmp_path / "a", Strain=(values, {"wf_start_offset": float(RECORD.time[rows])})))
        assert ("missing_values", "caution") in severities(source)
