"""Coverage: how often the intervals, bands and design curves contain the true values in simulated campaigns.

python -m benchmarks.coverage [CAMPAIGNS]
"""

import sys
from collections import defaultdict
from concurrent.futures import ProcessPoolExecutor
from dataclasses import replace
from itertools import count, product, repeat

import numpy as np
from scipy.stats import norm

from strainfit.calibration.comparison.differences import difference
from strainfit.calibration.design.bands import line_points
from strainfit.calibration.model import EXPONENTS
from strainfit.calibration.uncertainty.quasi_random import DRAWS
from strainfit.core.models import Estimate
from strainfit.model.settings.calibration import CalibrationSettings
from tests.calibration.campaigns import STEEL, TRUTH, Plan, changed, fitted, holds

SETTINGS = CalibrationSettings()
# The median life of the lowest level, so that half of its specimens are runouts.
LIMIT = Plan().lives[1]
# The bands are checked at both ends of the tested range and in its middle.
LIVES = np.geomspace(*Plan().lives, 3)
LATER = 1.2
CURVES = {"total": STEEL.strain, "elastic": STEEL.elastic_strain, "plastic": STEEL.plastic_strain}
TARGETS = {
    "constants": (93, 97),
    "median bias": (-2, 2),
    "derived values": (93, 97),
    "confidence bands": (93, 97),
    "prediction bands": (93, 97),
    "R90C90 curves": (88, 93),
    "paired differences": (93, 97),
}


def outcomes(plan, generator):
    """For one campaign, (kind, name, outcome). The outcome is a hit, its probability, or an exponent's error."""
    fit = fitted(plan.campaign(generator))
    # Without scatter in stress, K' and n' are exact, and there is nothing to cover.
    for name in (name for name in TRUTH if plan.stress_scatter or name not in ("K", "n")):
        yield "constants", name, holds(fit.constants[name], TRUTH[name])
        if name in EXPONENTS and fit.constants[name].value:
            yield "median bias", name, fit.constants[name].value / TRUTH[name] - 1
    yield "derived values", "transition", holds(fit.transition_cycles, STEEL.transition_cycles)
    for name in ("K", "n") if plan.stress_scatter else ():
        yield (
            "derived values",
            f"compatible {name}",
            name in fit.compatible and holds(fit.compatible[name], TRUTH[name]),
        )
    draws = fit.uncertainty.joint_draws(DRAWS)
    # With scatter in stress, only the total strain is set, and only its lives have a known distribution.
    for curve in ["total"] if plan.stress_scatter else CURVES:
        if curve == "total":
            points = fit.life_curve.points(STEEL.strain(LIVES)) if fit.life_curve else []
        else:
            points = line_points(curve, CURVES[curve](LIVES), fit.constants, draws, SETTINGS.design)
        yield from band_outcomes(plan, curve, points)


def life_curve_outcomes(plan, generator, stress=True):
    tests = plan.campaign(generator)
    curve = fitted(tests if stress else changed(tests, stress_amplitude=None)).life_curve
    yield from band_outcomes(plan, "total", curve.points(STEEL.strain(LIVES)) if curve else [])


def total_strain_outcomes(plan, generator):
    return life_curve_outcomes(plan, generator, stress=False)


def band_outcomes(plan, curve, points):
    for life, point in zip(LIVES, points or [None] * len(LIVES), strict=True):
        name = f"{curve} {life:.0f}"
        limits = [point.prediction_low, point.prediction_high, point.design] if point else [life] * 3
        shortest, longest, design = norm.cdf(np.log10(np.array(limits) / life) / plan.scatter_at(life))
        yield "confidence bands", name, bool(point) and holds(point.cycles, life)
        yield "prediction bands", name, longest - shortest
        yield "R90C90 curves", name, design <= 1 - SETTINGS.design.reliability


def paired_outcomes(plan, generator):
    """The same for a second criterion whose lives are 20 % longer, with a scatter of 5 %."""
    first = replace(plan, limit=np.inf).campaign(generator)
    later = [test.model_copy(update={"cycles": test.cycles * LATER * generator.lognormal(0, 0.05)}) for test in first]
    stopped = [
        [
            test.model_copy(update={"cycles": min(test.cycles, plan.limit), "runout": test.cycles > plan.limit})
            for test in tests
        ]
        for tests in (later, first)
    ]
    found = difference(*((tests, fitted(tests)) for tests in stopped), SETTINGS, seed=0)
    yield "paired differences", "life ratio", holds(found.life_ratio, LATER)
    for name, truth in {"b": 0, "c": 0, "sigma_f": LATER**-STEEL.b, "epsilon_f": LATER**-STEEL.c}.items():
        yield "paired differences", name, holds((found.exponents | found.coefficients).get(name, Estimate()), truth)
    for end, point in zip(("low", "high"), found.curve_ratios, strict=False):
        yield "paired differences", f"life at {end} strain", holds(point.ratio, LATER)


def measure(plan, claims, campaigns, seed):
    """Print each kind of claim against its target, and count the misses."""
    generator, tally = np.random.default_rng(seed), defaultdict(lambda: defaultdict(list))
    for _ in range(campaigns):
        for kind, name, outcome in claims(plan, generator):
            tally[kind][name].append(outcome)
    runouts = "no runouts" if np.isinf(plan.limit) else "runouts"
    scatter = f"scatter {plan.scatter} to {plan.long_scatter or plan.scatter}, stress scatter {plan.stress_scatter:.0%}"
    print(f"{campaigns} simulated campaigns of {plan.specimens}, {runouts}, {scatter}: {claims.__name__}")
    missed = 0
    for kind, named in tally.items():
        (low, high), average = TARGETS[kind], np.median if kind == "median bias" else np.mean
        figures = {name: 100 * average(values) for name, values in named.items()}
        misses = [f"{name} {figure:.1f}" for name, figure in figures.items() if not low <= figure <= high]
        missed += len(misses)
        span = f"{min(figures.values()):.1f} to {max(figures.values()):.1f} %"
        verdict = f"MISSED: {', '.join(misses)}" if misses else "met"
        print(f"  {kind:20}{span:18}target {low} to {high} %  {verdict}", flush=True)
    return missed


def main(campaigns=1000):
    cases = product((6, 8, 15), (np.inf, LIMIT), (0.0, 0.02))
    runs = [(Plan(specimens, limit, stress_scatter=scatter), outcomes) for specimens, limit, scatter in cases]
    runs += [(Plan(8, limit), paired_outcomes) for limit in (np.inf, LIMIT)]
    runs += [(Plan(specimens, scatter=0.08, long_scatter=0.3), life_curve_outcomes) for specimens in (8, 15)]
    runs += [(Plan(8, scatter=0.3), life_curve_outcomes), (Plan(8), total_strain_outcomes)]
    with ProcessPoolExecutor() as pool:
        return int(sum(pool.map(measure, *zip(*runs, strict=True), repeat(campaigns), count())) > 0)


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
