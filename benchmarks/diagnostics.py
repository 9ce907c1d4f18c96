"""The false alarm rate of the diagnostics on simulated campaigns, and their detection rate for added faults.

It also measures the coverage of the confidence intervals of the 3D method and of the compatibility ratios.

python -m benchmarks.diagnostics [CAMPAIGNS]
"""

import sys
import time
from collections import Counter
from itertools import product

import numpy as np

from strainfit.calibration.compatibility.check import check_compatibility
from strainfit.calibration.compatibility.three_d import fit_3d
from strainfit.calibration.diagnostics.diagnose import diagnose
from strainfit.calibration.fit import calibrate
from strainfit.calibration.specimens import gather_specimens
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import MODULUS, TRUTH, Plan, holds
from tests.calibration.diagnostics.faults import with_fatigue_limit, with_outlier

SETTINGS = CalibrationSettings()
MAX_FALSE_ALARMS = 5.0
COVERAGE = (93, 97)


def fitted(tests):
    return calibrate(tests, MODULUS, SETTINGS, seed=0, brief=True)


def fault_free_campaigns(plan, campaigns, generator):
    alarms, covered, seconds = Counter(), Counter(), 0.0
    for _ in range(campaigns):
        tests = plan.campaign(generator)
        fit = fitted(tests)
        if fit.flagged:  # such a fit gives no constants, and a warning on it is not a false alarm
            continue
        start = time.process_time()
        warnings = diagnose(tests, fit, SETTINGS).warnings
        seconds += time.process_time() - start
        compatibility = check_compatibility(fit)
        codes = {notice.code for notice in [*warnings, *compatibility.warnings] if notice.severity != "note"}
        alarms.update([*codes, "any"] if codes else [])
        constants = fit_3d(gather_specimens(tests, MODULUS, SETTINGS), seed=0).constants
        covered.update(["campaigns", *(name for name in TRUTH if holds(constants[name], TRUTH[name]))])
        for place in (0, -1):
            ratios = compatibility.ratios[place]
            covered.update(f"{name} {place}" for name in ("stress", "plastic") if holds(getattr(ratios, name), 1))
        covered["compatible"] += compatibility.stands_in is True
    return alarms, covered, seconds


def main(campaigns=1000):
    missed = False
    for seed, (specimens, limit) in enumerate(product((6, 8, 15), (np.inf, Plan().lives[1]))):
        alarms, covered, seconds = fault_free_campaigns(Plan(specimens, limit), campaigns, np.random.default_rng(seed))
        count = covered.pop("campaigns")
        false_alarms = 100 * alarms.pop("any", 0) / count
        three_d = [100 * covered[name] / count for name in TRUTH]
        ratios = [100 * covered[f"{name} {place}"] / count for name in ("stress", "plastic") for place in (0, -1)]
        print(f"{specimens} specimens, {'no runouts' if np.isinf(limit) else 'runouts'}, {count} unflagged campaigns")
        print(f"  any caution       {false_alarms:.1f} %, target at most {MAX_FALSE_ALARMS:g} %  {dict(alarms)}")
        for title, rates in (("3D intervals", three_d), ("Rσ, Rp intervals", ratios)):
            print(f"  {title:18}{min(rates):.1f} to {max(rates):.1f} %, target {COVERAGE[0]} to {COVERAGE[1]} %")
        print(f"  found compatible  {100 * covered['compatible'] / count:.0f} %")
        print(f"  diagnostics       {1000 * seconds / count:.1f} ms per campaign", flush=True)
        missed |= false_alarms > MAX_FALSE_ALARMS
    generator = np.random.default_rng(99)
    faults = {
        "outlier": ("a life 10 times too short", with_outlier),
        "curvature": ("20 times the life at the lowest level", with_fatigue_limit),
    }
    for (code, (title, add_fault)), specimens in product(faults.items(), (8, 15)):
        found = named = 0
        for _ in range(campaigns // 4):
            tests = add_fault(Plan(specimens).campaign(generator))
            warnings = diagnose(tests, fitted(tests), SETTINGS).warnings
            named += any(notice.code == code for notice in warnings)
            found += any(notice.severity != "note" for notice in warnings)
        rates = [100 * count / (campaigns // 4) for count in (found, named)]
        print(f"{specimens} specimens, {title}: a caution in {rates[0]:.0f} %, {code} in {rates[1]:.0f} %")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
