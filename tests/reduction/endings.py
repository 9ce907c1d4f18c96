"""Simulated ends of tests, for the tests and for benchmarks/endings.py."""

import numpy as np

from strainfit.io.records.channels import Block, PeakLog
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen
from tests.reduction.hard_records import reduce

CYCLES, PEAK, MODULUS = 80, 400.0, 200_000.0
CHANNELS = ("force", "travel", "strain")
BREAKS = ("drop", "ringing", "slow drop", "no later sample")
STOPS = ("cut", "held", "ramp to zero", "amplitude ramp", "emergency stop")
DRIFTS = ("none", "correlated noise", "random walk", "daily", "zero drift", "soft stop")


def load_controlled(ending, channel, random):
    """An elastic sine test that ends in cycle CYCLES, at a random stress ratio, sampling rate and phase."""
    ratio, size = random.choice([-1, 0.1, 0.5, 0.8]), random.uniform(15, 80)
    mean, amplitude = PEAK * (1 + ratio) / 2, PEAK * (1 - ratio) / 2
    # A specimen breaks on the way to its peak. A machine stops anywhere.
    end = CYCLES - 1 + (random.uniform(0.1, 0.25) if ending in BREAKS else random.uniform(0, 1))
    tail = 0 if ending in ("cut", "no later sample") else random.choice([0.3, 2, 6])
    phase = np.arange(int((end + tail) * size)) / size
    after = np.maximum(phase - end, 0)
    frozen = mean + amplitude * np.sin(2 * np.pi * np.minimum(phase, end))
    stress = {
        "drop": frozen * (after == 0),
        "ringing": frozen * np.exp(-after * size) * np.cos(2.5 * after * size),
        "slow drop": frozen * np.exp(-after / 0.08),
        "ramp to zero": frozen * np.maximum(1 - after / 1.5, 0),
        "amplitude ramp": mean + amplitude * np.sin(2 * np.pi * phase) * np.maximum(1 - after / 4, 0),
        "emergency stop": frozen * np.exp(-after / 0.01),
    }.get(ending, frozen)
    strain = frozen / MODULUS + 0.02 * np.minimum(after, 0.5) if ending in BREAKS else stress / MODULUS
    strain = strain + random.normal(0, 3e-6, len(phase))
    return Block(
        stress=stress + random.normal(0, 0.3, len(phase)),
        strain=strain if channel == "strain" else None,
        travel=300 * strain if channel == "travel" else None,
        time=phase / 10,
        cycle=np.floor(phase if ending == "amplitude ramp" else np.minimum(phase, end)) + 1,
    )


def fracture_outcome(ending, channel, random):
    """Whether the fracture is right, and whether a caution questions it."""
    summary = reduce(load_controlled(ending, channel, random), ReductionSettings(control="load")).summary
    life = summary.lives["fracture"]
    found = life.status == "detected"
    right = found and abs(life.cycles - CYCLES) <= 1 if ending in BREAKS else not found
    return right, any(each.code in ("ending_unknown", "load_lost") for each in summary.warnings)


def intact_log(drift, random):
    """A strain-controlled runout at a million cycles and 300 MPa, whose signal drifts by 1 to 2 % of the amplitude."""
    age = np.linspace(0, 1, random.choice([50, 100, 500, 2000]) + 1)[1:]
    amplitude = 300 * (1 - random.choice([0, 0.1, -0.1]) * (1 + np.log10(age) / 6))
    error = random.normal(0, random.choice([0.3, 1, 2]), (2, len(age)))
    if drift == "correlated noise":
        for row in range(1, len(age)):
            error[:, row] = 0.9 * error[:, row - 1] + np.sqrt(1 - 0.9**2) * error[:, row]
    error += {
        "random walk": np.cumsum(random.normal(0, 2 / np.sqrt(len(age)), len(age))),
        "daily": 2 * np.sin(2 * np.pi * (age * random.uniform(1, 8) + random.random())),
        "zero drift": -random.uniform(0, 6) * age**2,
    }.get(drift, 0)
    stresses = np.array([amplitude, -amplitude]) + error
    if drift == "soft stop":
        rows = random.integers(1, 4)
        stresses[:, -rows:] *= np.linspace(1, random.uniform(0.1, 0.9), 2 * rows + 1)[1:].reshape(rows, 2).T
    return PeakLog(np.rint(1e6 * age), *stresses)


def runout_outcome(drift, random):
    """Whether every life is a runout, and whether there is a caution."""
    summary = reduce_specimen(None, intact_log(drift, random), ReductionSettings(), MODULUS, 0.002).summary
    right = all(life.status == "runout" for life in summary.lives.values())
    return right, any(each.severity != "note" for each in summary.warnings)
