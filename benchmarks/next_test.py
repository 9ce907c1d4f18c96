"""Whether the proposed next tests raise the design curve as predicted, and more than other tests would.

python -m benchmarks.next_test [CAMPAIGNS]
"""

import sys

import numpy as np

from strainfit.calibration.fit import calibrate
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, STEEL, Plan

SETTINGS = CalibrationSettings()
PLANS = {
    "6 specimens, evenly spread": (Plan(6), None),
    "7 specimens, one at a long life": (Plan(), STEEL.strain([300, 300, 1000, 1000, 3000, 3000, 200_000])),
    "8 specimens, with runouts": (Plan(limit=200_000), None),
}
# The allowed error of the predicted narrowing, in percentage points.
TOLERANCE = 3.0


def gap(observations, amplitudes):
    """The mean log of median life over design life."""
    fit = calibrate(observations, MODULUS, SETTINGS, seed=0, brief=True)
    points = fit.life_curve.points(amplitudes)
    return np.mean([np.log(point.cycles.value / point.design) for point in points])


def trial(plan, amplitudes, generator):
    """The current gap, and the predicted and real gaps after the best test, the worst test and the plan of three."""
    tests = plan.campaign(generator, amplitudes)
    fit = calibrate(tests, MODULUS, SETTINGS, seed=0)
    advice, grid = fit.next_tests, np.array([point.amplitude for point in fit.bands["total"]])
    worst = max(advice.options, key=lambda option: option.margin)
    # Each choice gets the same random numbers, so that the comparison is paired.
    seed = generator.integers(2**32)
    gaps = [np.log(advice.margin)]
    for steps in ([advice.plan[0]], [worst], advice.plan):
        more = plan.campaign(np.random.default_rng(seed), [step.strain_amplitude for step in steps], prefix="N")
        gaps += [np.log(steps[-1].margin), gap(tests + more, grid)]
    return gaps


def main(campaigns=300):
    missed = False
    for seed, (title, (plan, amplitudes)) in enumerate(PLANS.items()):
        generator = np.random.default_rng(seed)
        current, *after = np.mean([trial(plan, amplitudes, generator) for _ in range(campaigns)], axis=0)
        narrowing = 100 * (1 - np.reshape(after, (3, 2)) / current)
        print(f"{title}, {campaigns} simulated campaigns")
        for choice, (predicted, real) in zip(("best test", "worst test", "plan of three"), narrowing, strict=True):
            print(
                f"  {choice:15}narrows by {real:.1f} %; predicted {predicted:.1f} % (target ±{TOLERANCE:g})", flush=True
            )
        missed |= np.abs(np.diff(narrowing)).max() > TOLERANCE or narrowing[0, 1] < narrowing[1, 1]
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
