"""How often each warning of a fit is raised on real series, and how many of them ask the user to act.

STRAINFIT_REFERENCE_DATA=FOLDER python -m benchmarks.fit_warnings [--messages]
"""

import os
import sys
from collections import Counter
from pathlib import Path

import strainfit

STRESS_LIFE_TABLES = ("sn_pylife_30.csv", "sn_pylife_40.csv", "sn_steel_wire.csv", "sn_superalloy.csv")


def main(*flags):
    tables = Path(os.environ["STRAINFIT_REFERENCE_DATA"]) / "tables"
    fits = list(strainfit.fit(tables / "real_series.csv", by="series", full=True).groups)
    fits += [strainfit.fit(tables / name).groups[0].model_copy(update={"name": name}) for name in STRESS_LIFE_TABLES]
    for title, chosen in (
        ("valid constants", [fit for fit in fits if not fit.flagged]),
        ("flagged constants", [fit for fit in fits if fit.flagged]),
    ):
        counts = Counter(key for fit in chosen for key in {(notice.severity, notice.code) for notice in fit.warnings})
        cautioned = sum(any(notice.severity == "caution" for notice in fit.warnings) for fit in chosen)
        curves = sum(fit.life_curve is not None for fit in chosen)
        print(f"{len(chosen)} real series with {title}: {curves} have a life curve, and {cautioned} have a caution")
        for (severity, code), count in sorted(counts.items(), key=lambda entry: (entry[0][0], -entry[1])):
            print(f"  {severity:9}{code:36}{count:3}")
    for fit in fits if "--messages" in flags else ():
        for notice in fit.warnings:
            print(f"{fit.name:18}{notice.severity:9}{notice.code}: {notice.message}")


if __name__ == "__main__":
    main(*sys.argv[1:])
