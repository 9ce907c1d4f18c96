"""Errors of the reduction on simulated records with each defect: `python -m benchmarks.hard_records [SEEDS]`.

Each case is run with a crack, and again without one. The table holds the worst error over the seeds, in per cent.
"""

import sys

from strainfit.cli.console import print_table
from tests.reduction.hard_records import CASES, errors, false_cracks, reduce

TARGETS = {"life": 0.02, "modulus": 0.03}
COLUMNS = ("life", "modulus", "stress", "strain", "width", "energy")


def main(seeds: int = 5) -> int:
    rows, worst, total_cracks = [], dict.fromkeys(TARGETS, 0.0), 0
    for name, case in CASES.items():
        found = [errors(case, reduce(case.record(seed)).summary) for seed in range(seeds)]
        largest = {column: max((each[column] for each in found), key=abs) for column in found[0]}
        cracks = sum(bool(false_cracks(reduce(case.record(seed, cracked=False)).summary)) for seed in range(seeds))
        rows.append([name, *(f"{100 * largest[c]:+.1f}" if c in largest else "" for c in COLUMNS), str(cracks)])
        worst = {column: max(worst[column], abs(largest[column])) for column in TARGETS}
        total_cracks += cracks
    print_table(["Record", *COLUMNS, "false cracks"], rows)
    for column, target in TARGETS.items():
        print(f"Worst error of the {column}: {worst[column]:.1%} (target {target:.0%})")
    print(f"False cracks: {total_cracks} in {len(CASES) * seeds} records without one (target 0)")
    return int(total_cracks > 0 or any(worst[column] > target for column, target in TARGETS.items()))


if __name__ == "__main__":
    sys.exit(main(*map(int, sys.argv[1:])))
