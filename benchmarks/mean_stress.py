"""Walker's exponent and the constants at R = −1 in simulated campaigns: bias, coverage and warnings.

python -m benchmarks.mean_stress [CAMPAIGNS]
"""

import sys
from collections import defaultdict

import numpy as np
from scipy.stats import norm, t

from tests.calibration.campaigns import codes, fitted, holds
from tests.calibration.mean_stress.ratio_campaigns import PLANS, STEEL, THREE_RATIOS, RatioPlan

MIN_COVERAGE = 90  # in per cent
COLUMNS = ("fitted", "γ", "σf'", "b", "εf'", "c", "life", "R90C90", "limit", "warned")
WARNINGS = {"walker_fits_poorly", "compressive_mean_stress"}


def outcomes(plan, fit):
    """What one fit got right. The lives are those at R = −1, at the middle and at both ends of the plan."""
    effect = fit.mean_stress
    yield "fitted", effect.source == "fitted"
    yield "warned", bool(WARNINGS & set(codes(fit)))
    if effect.source != "fitted":
        return
    yield "γ", holds(effect.walker_gamma, plan.gamma)
    if plan.bend:  # no straight line is true
        return
    for column, name in (("σf'", "sigma_f"), ("b", "b"), ("εf'", "epsilon_f"), ("c", "c")):
        if fit.value(name):
            yield column, holds(fit.constants[name], getattr(STEEL, name))
    if fit.fatigue_limit and plan.limit:
        yield "limit", holds(fit.fatigue_limit.stress_amplitude, plan.limit)
    reliable = t.ppf(0.1, 3) / np.sqrt(3) if plan.heavy_tails else norm.ppf(0.1)
    for life in np.geomspace(*plan.lives, 3) if fit.life_curve else ():
        if plan.strength(life) > 1.1 * plan.limit:
            (point,) = fit.life_curve.points([STEEL.strain(life) if plan.has_strain else plan.strength(life)])
            scatter = plan.scatter * plan.growth ** np.interp(np.log(life), np.log(plan.lives), [0, 1])
            yield "life", holds(point.cycles, life)
            yield "R90C90", point.design <= life * 10 ** (scatter * reliable)


def row(name, plan, campaigns):
    """Print one row, and return whether the interval of γ misses its target."""
    generator, tally, errors = np.random.default_rng(1), defaultdict(list), []
    for _ in range(campaigns):
        fit = fitted(plan.campaign(generator))
        errors.append(fit.mean_stress.walker_gamma.value - plan.gamma)
        for column, outcome in outcomes(plan, fit):
            tally[column].append(outcome)
    missed = 100 * np.mean(tally["γ"]) < MIN_COVERAGE
    figures = "".join(f"{100 * np.mean(tally[column]):8.1f}" if tally[column] else f"{'':8}" for column in COLUMNS)
    print(f"{name:26}{np.median(errors):+8.3f}{figures}{'  MISSED' * bool(missed)}", flush=True)
    return bool(missed)


def other_rule(campaigns):
    generator, plan = np.random.default_rng(2), RatioPlan(THREE_RATIOS, 10, lives=(1e3, 2e6), rule="morrow")
    fits = [fitted(plan.campaign(generator)) for _ in range(campaigns)]
    first = np.mean([fit.mean_stress.ranking[0].rule == "morrow" for fit in fits])
    warned = np.mean(["walker_fits_poorly" in codes(fit) for fit in fits])
    print(f"\nWhere Morrow's rule is true, it ranks first in {first:.0%} of campaigns, and {warned:.0%} get a warning.")


def main(campaigns=200):
    print(f"{campaigns} simulated campaigns in each row. Apart from the bias of γ, the figures are in per cent: how")
    print("often γ is fitted, an interval holds the truth, R90C90 is safe, and the rule gets a warning.\n")
    print(f"{'':26}{'γ bias':>8}" + "".join(f"{column:>8}" for column in COLUMNS))
    missed = [row(name, plan, campaigns) for name, plan in PLANS.items()]
    other_rule(campaigns)
    return int(any(missed))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
