"""How well the life curve predicts real tests that it was not fitted to.

STRAINFIT_REFERENCE_DATA=FOLDER python -m benchmarks.life_curve [--series]
"""

import os
import sys
from pathlib import Path

import numpy as np
import pandas as pd

from strainfit.calibration.fit import calibrate
from strainfit.model.observation import Observation
from strainfit.model.settings.calibration import CalibrationSettings

MIN_FAILURES = 5
# Each test is left out by itself. A larger series is split into folds.
MAX_SINGLE_TESTS, FOLDS = 40, 10
LONG_LIFE = 1e5
TARGETS = {
    "answered, %": (97, 100),
    "in the 95 % band, %": (93, 98),
    "above R90C90, %": (90, 100),
    "above R90C90 beyond 10⁵ cycles, %": (88, 100),
    "median error factor": (1, 1.31),
    "median band, high/low": (1, 6.5),
}


def real_series(folder):
    """The observations of each series."""
    table = pd.read_csv(Path(folder) / "tables" / "real_series.csv")
    return {
        name: [
            Observation(specimen=str(index), **row.drop(["series", "material"]).dropna().to_dict())
            for index, row in rows.iterrows()
        ]
        for name, rows in table.groupby("series")
    }


def predictions(tests):
    """For each failure: its life, and the median, the prediction interval and the design life from the other tests."""
    folds = FOLDS if len(tests) > MAX_SINGLE_TESTS else len(tests)
    for fold in range(folds):
        if left_out := [test for test in tests[fold::folds] if not test.runout]:
            others = [test for index, test in enumerate(tests) if index % folds != fold]
            settings = CalibrationSettings(strain_amplitudes=[test.strain_amplitude for test in left_out])
            points = calibrate(others, None, settings, seed=0, brief=True).lives or [None] * len(left_out)
            for test, point in zip(left_out, points, strict=True):
                lives = [point.cycles.value, point.prediction_low, point.prediction_high, point.design] if point else []
                yield [test.cycles, *(lives or [np.nan] * 4)]


def figures(rows):
    """The figures in the order of TARGETS."""
    rows = np.array(rows, float)
    answered = np.isfinite(rows).all(axis=1)
    life, median, low, high, design = rows[answered].T
    long = (life > design)[median > LONG_LIFE]
    fractions = [answered, (low < life) & (life < high), life > design, long if long.size else [np.nan]]
    error = np.exp(np.median(np.abs(np.log(life / median))))
    return [*(100 * np.mean(hits) for hits in fractions), error, np.median(high / low)]


def main(*flags):
    series = real_series(os.environ["STRAINFIT_REFERENCE_DATA"])
    series = {name: tests for name, tests in series.items() if sum(not test.runout for test in tests) >= MIN_FAILURES}
    rows = {name: list(predictions(tests)) for name, tests in series.items()}
    if "--series" in flags:
        for name, own in rows.items():
            print(f"{name:20}{len(own):4}", *(f"{figure:8.2f}" for figure in figures(own)))
    pooled = [row for own in rows.values() for row in own]
    print(f"{len(pooled)} real failures in {len(rows)} series")
    missed = 0
    for (title, (low, high)), figure in zip(TARGETS.items(), figures(pooled), strict=True):
        missed += not low <= figure <= high
        print(f"  {title:36}{figure:7.2f}   target {low} to {high}  {'met' if low <= figure <= high else 'MISSED'}")
    return int(missed > 0)


if __name__ == "__main__":
    sys.exit(main(*sys.argv[1:]))
