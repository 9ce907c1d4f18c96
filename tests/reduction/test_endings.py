"""How a record ends: a snap, a sudden drop, faces that still touch, or an orderly stop."""

from dataclasses import replace

import numpy as np
import pytest

from strainfit.io.records.channels import Block, PeakLog
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.record.reading import read_record
from strainfit.reduction.specimen import reduce_specimen
from tests.reduction.hard_records import reduce

MODULUS, YIELD, AMPLITUDE = 200_000.0, 400.0, 0.005
SAMPLES, CYCLES = 40, 120


def bilinear_record(cycles=CYCLES):
    """Kinematic hardening at a twentieth of the modulus. Each cycle starts at zero strain, on the way up."""
    phase = np.arange(cycles * SAMPLES) / SAMPLES
    since_valley = (phase + 0.25) % 1
    travelled = 4 * AMPLITUDE * (since_valley % 0.5)
    direction = np.where(since_valley < 0.5, 1, -1)

    def branch(strain):
        return np.minimum(MODULUS * strain, 1.9 * YIELD + MODULUS / 20 * strain)

    stress = direction * (branch(travelled) - branch(2 * AMPLITUDE) / 2)
    stress += np.random.default_rng(0).normal(0, 0.3, len(phase))
    return Block(stress=stress, strain=direction * (travelled - AMPLITUDE), time=2 * phase, cycle=np.floor(phase) + 1)


def ending_with(stress, strain, before_peak=0):
    """The record up to its last peak, and then these samples."""
    record = bilinear_record()
    end = (CYCLES - 1) * SAMPLES + SAMPLES // 4 + 1 - before_peak
    return Block(stress=np.append(record.stress[:end], stress), strain=np.append(record.strain[:end], strain))


def fracture(summary):
    return summary.lives["fracture"].cycles, summary.lives["fracture"].status


def codes(summary):
    return {warning.code for warning in summary.warnings}


@pytest.mark.parametrize("samples_after", [1, 10, 500])
@pytest.mark.parametrize(("before_peak", "strain"), [(0, 0.02), (0, AMPLITUDE + 1e-5), (3, 0.02)])
def test_a_snap_in_the_last_cycle_is_a_fracture(samples_after, before_peak, strain):
    summary = reduce(ending_with(np.zeros(samples_after), np.full(samples_after, strain), before_peak)).summary
    assert fracture(summary) in {(CYCLES, "detected"), (CYCLES - 1, "detected")}
    assert summary.lives["onset"].status == "at_fracture"
    assert "snapped" in codes(summary)


@pytest.mark.parametrize("strain", [AMPLITUDE - 430 / MODULUS, 0.0], ids=["sprung back", "rows of zeros"])
def test_a_specimen_that_is_unloaded_at_once_is_a_runout(strain):
    assert fracture(reduce(ending_with(np.zeros(20), np.full(20, strain))).summary) == (CYCLES, "runout")


def test_a_dead_extensometer_shows_no_snap():
    record = ending_with(np.zeros(20), np.zeros(20))
    summary = reduce(replace(record, strain=np.full(len(record.stress), 0.001))).summary
    assert fracture(summary) == (CYCLES, "runout")


@pytest.mark.parametrize("counter", [True, False])
@pytest.mark.parametrize(("after", "frame"), [(30, 2**17), (30, 2048), (300, 2048)])
def test_cycles_after_a_snap_on_the_way_up_are_counted_though_the_faces_touch(counter, after, frame):
    record = bilinear_record(CYCLES + after)
    stress = np.where(record.cycle > CYCLES, 0.8 * np.minimum(record.stress, 0), record.stress)
    record = replace(record, stress=stress, cycle=record.cycle if counter else None)
    assert read_record([record], frame).table.cycle[-1] == CYCLES + after
    summary = reduce(record).summary
    assert fracture(summary) in {(CYCLES, "detected"), (CYCLES + 1, "detected")}
    assert "cycles_after_fracture" in codes(summary)


@pytest.mark.parametrize(
    ("peak", "valley", "status"),
    [(0.4, 1, "detected"), (0.7, 1, "detected"), (0.85, 1, "runout"), (0.5, 0.5, "runout"), (0.5, np.nan, "runout")],
)
def test_a_last_row_is_a_fracture_only_if_its_tensile_peak_alone_is_far_down(peak, valley, status):
    peaks, valleys = np.random.default_rng(0).normal(450, 0.5, (2, 300))
    peaks[-1], valleys[-1] = peak * 450, valley * 450
    log = PeakLog(cycle=np.arange(1.0, 301), peak_stress=peaks, valley_stress=-valleys)
    summary = reduce_specimen(None, log, ReductionSettings(), MODULUS, AMPLITUDE).summary
    assert fracture(summary) == (300, status)
    assert ("sudden_drop" in codes(summary)) == (status == "detected")
