"""Whether the example holds its true constants by right or by a lucky seed, and whether the detector biases its lives.

python -m benchmarks.example_coverage [SEEDS]
"""

import sys
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from strainfit.simulation.campaign import write_campaign
from tests.simulation.example import onset_constants, reduce_campaign


def main(seeds=100):
    held, errors = {}, {}
    for seed in range(seeds):
        with TemporaryDirectory() as folder:
            example = write_campaign(Path(folder), seed)
            summaries, config = reduce_campaign(example)
        constants = onset_constants(summaries, config)
        for name, truth in example.constants.items():
            held.setdefault(name, []).append(constants[name].low <= truth <= constants[name].high)
        for specimen in example.specimens:
            for name, truth in specimen.lives.items():
                errors.setdefault(name, []).append(summaries[specimen.name].lives[name].cycles / truth - 1)
    margin = 1.96 * np.sqrt(0.95 * 0.05 / seeds)
    print(f"Intervals that hold the truth in {seeds} campaigns (target 95 % ± {100 * margin:.0f}):")
    print(*(f"{name} {np.mean(hits):.0%}" for name, hits in held.items()), sep=", ")
    for name, each in errors.items():
        print(f"{name}: mean error {np.mean(each):+.2%}, largest {np.abs(each).max():.1%}")


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
