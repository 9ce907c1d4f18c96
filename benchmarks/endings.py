"""How often the end of a simulated test is judged correctly: `python -m benchmarks.endings [RECORDS]`."""

import sys
from functools import partial

import numpy as np

from strainfit.cli.console import print_table
from tests.reduction.endings import BREAKS, CHANNELS, DRIFTS, STOPS, fracture_outcome, runout_outcome


def row(name, outcome, count):
    random = np.random.default_rng(0)
    right, warned = np.array([outcome(random) for _ in range(count)]).T
    groups = (right & ~warned, right & warned, ~right & warned, ~right & ~warned)
    return [name, *(str(group.sum()) for group in groups)]


def main(count=80):
    rows = [
        row(f"{'broken' if ending in BREAKS else 'stopped'}, {ending}, {channel}", outcome, count // 4)
        for ending in BREAKS + STOPS
        for channel in CHANNELS
        for outcome in [partial(fracture_outcome, ending, channel)]
    ]
    rows += [row(f"intact, {drift}", partial(runout_outcome, drift), count) for drift in DRIFTS]
    print_table(["Ending", "Right", "Right, with a caution", "Wrong, with a caution", "Wrong and silent"], rows)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
