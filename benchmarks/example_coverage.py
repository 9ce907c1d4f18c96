"""The coverage of the example's confidence intervals over many seeds, and the bias of its detected lives.

python -m benchmarks.example_coverage [SEEDS]
"""

import sys

import numpy as np

from strainfit.core.statistics import Z_95
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.specimen import reduce_specimen
from strainfit.simulation.campaign import SPECIMENS, true_constants
from strainfit.simulation.machine import logged_peaks
from strainfit.simulation.steel import MODULUS, plan_tests
from tests.simulation.example import onset_constants

PERCENTS = {"onset": 0, "asymmetry_1": 1}


def main(seeds=200):
    settings = ReductionSettings(criteria=tuple(PERCENTS))
    held, errors = {}, {}
    for seed in range(seeds):
        tests = plan_tests(SPECIMENS, seed)
        summaries = {test.name: reduce_specimen(None, logged_peaks(test), settings, MODULUS).summary for test in tests}
        constants = onset_constants(summaries)
        for name, truth in true_constants().items():
            held.setdefault(name, []).append(constants[name].low <= truth <= constants[name].high)
        for name, percent in PERCENTS.items():
            errors.setdefault(name, []).extend(
                summaries[test.name].lives[name].cycles / test.life(percent) - 1 for test in tests if not test.runout
            )
    margin = Z_95 * np.sqrt(0.95 * 0.05 / seeds)
    print(f"Intervals that contain the true value in {seeds} campaigns (target 95 % ± {100 * margin:.0f}):")
    print(*(f"{name} {np.mean(hits):.0%}" for name, hits in held.items()), sep=", ")
    for name, each in errors.items():
        print(f"{name}: mean error {np.mean(each):+.2%}, largest {np.abs(each).max():.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
