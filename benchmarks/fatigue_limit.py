"""The fatigue limit and the valid range in simulated campaigns: detection, bias, coverage and time.

python -m benchmarks.fatigue_limit [CAMPAIGNS]
"""

import sys
import time
from collections import defaultdict

import numpy as np
from scipy.stats import norm

from strainfit.calibration.regression.power_laws import fit_law
from strainfit.calibration.specimens import gather_specimens
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import STEEL, Plan, fitted, holds
from tests.calibration.fatigue_limit.limit_campaigns import MODULUS, WITH_LIMIT, WITHOUT_LIMIT, finite_lives

MAX_BIAS, MIN_COVERAGE, MAX_FALSE_LIMITS, MAX_EXPONENT_BIAS = 15, 90, 3, 1.5  # in per cent
# Each end is close to the median life of a level, where the choice of specimens matters most.
VALID_RANGES = ((1200, 50_000), (1522, 39_360), (250, 250_000))


def limit_of(tests):
    return gather_specimens(tests, MODULUS, CalibrationSettings()).limit


def with_limit(name, series, campaigns):
    """Print one row, and return whether it misses a target. Lives count whether or not the limit was found."""
    generator, tally, errors = np.random.default_rng(1), defaultdict(list), defaultdict(list)
    strength = series.strength()
    reliable = strength * np.exp(series.limit_scatter * (np.log(-np.log(0.9) / np.log(2)) / 1.28))
    reliable = reliable if series.skewed else strength * np.exp(series.limit_scatter * norm.ppf(0.1))
    for _ in range(campaigns):
        tests = series.campaign(generator)
        limit = limit_of(tests)
        tally["found"].append(limit is not None)
        if limit:
            tally["limit"].append(holds(limit.amplitude, strength))
            tally["design"].append(limit.design <= reliable)
            tally["error"].append(limit.amplitude.value / strength - 1)
        for amplitude, life in finite_lives(series, tests).items():
            errors[amplitude].append(life.value / series.median_life(amplitude) - 1 if life.value else np.inf)
            tally["life"].append(holds(life, series.median_life(amplitude)))
    found, limit, design, life = (100 * np.mean(tally[key] or np.nan) for key in ("found", "limit", "design", "life"))
    bias = 100 * max((np.median(each) for each in errors.values()), key=abs, default=np.nan)
    missed = limit < MIN_COVERAGE or life < MIN_COVERAGE or abs(bias) > MAX_BIAS
    figures = (found, 100 * np.median(tally["error"]), limit, design, bias, life)
    print(f"{name:28}" + "".join(f"{each:14.1f}" for each in figures) + "  MISSED" * bool(missed), flush=True)
    return bool(missed)


def without_limit(name, series, campaigns):
    generator = np.random.default_rng(2)
    specimens = [gather_specimens(series.campaign(generator), MODULUS, CalibrationSettings()) for _ in range(campaigns)]
    false = 100 * np.mean([each.limit is not None for each in specimens])
    warned = 100 * np.mean([each.limit is None and each.limit_detection is not None for each in specimens])
    print(f"{name:28}{false:14.1f}{warned:14.1f}" + "  MISSED" * bool(false > MAX_FALSE_LIMITS), flush=True)
    return bool(false > MAX_FALSE_LIMITS)


def exponent_c(tests, lives=None):
    line = fit_law("coffin_manson", gather_specimens(tests, MODULUS, CalibrationSettings(valid_range=lives)), seed=0)
    return line and line.exponent_estimate()


def valid_range(plan, lives, campaigns):
    """The median error of c, and the coverage of its interval, for a cut by level and a cut by each test's life."""
    generator, fits = np.random.default_rng(3), defaultdict(list)
    for _ in range(campaigns):
        tests = plan.campaign(generator)
        fits["level"].append(exponent_c(tests, lives))
        fits["life"].append(exponent_c([test for test in tests if lives[0] <= test.cycles <= lives[1]]))
    figures = []
    for estimates in fits.values():
        known = [each for each in estimates if each]
        figures += [
            np.median([each.value for each in known]) / STEEL.c - 1,
            np.mean([holds(e, STEEL.c) for e in known]),
        ]
    missed = abs(100 * figures[0]) > MAX_EXPONENT_BIAS
    name = f"{len(set(plan.amplitudes))} levels, {lives[0]} to {lives[1]}"
    print(f"{name:28}" + "".join(f"{100 * each:14.1f}" for each in figures) + "  MISSED" * bool(missed), flush=True)
    return bool(missed)


def time_fraction():
    """The CPU time of finding the limit, and that of the whole fit, for campaigns of 14 specimens."""
    generator = np.random.default_rng(4)
    totals = []
    for step in (limit_of, lambda tests: fitted(tests, brief=False)):
        campaigns = [WITH_LIMIT["strain-life"].campaign(generator) for _ in range(10)]
        start = time.process_time()
        for tests in campaigns:
            step(tests)
        totals.append((time.process_time() - start) / len(campaigns))
    print(f"\nFinding the limit takes {totals[0]:.3f} s, which is {totals[0] / totals[1]:.0%} of a fit.")


def heading(*titles):
    print(f"\n{titles[0]:28}" + "".join(f"{title:>14}" for title in titles[1:]))


def main(campaigns=200):
    print(f"{campaigns} simulated campaigns in each row, and five times as many for c. All figures are in per cent.")
    heading("With a limit", "found", "limit bias", "limit covered", "R90C90 safe", "life bias", "life covered")
    missed = [with_limit(name, series, campaigns) for name, series in WITH_LIMIT.items()]
    heading("Without a limit", "false limit", "only a warning")
    missed += [without_limit(name, series, campaigns) for name, series in WITHOUT_LIMIT.items()]
    heading("Valid range: c", "bias by level", "covered", "bias by life", "covered")
    plans = [Plan(15, scatter=0.2, levels=levels) for levels in (5, 15)]
    missed += [valid_range(plan, lives, 5 * campaigns) for plan in plans for lives in VALID_RANGES]
    time_fraction()
    return int(any(missed))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
