"""Whole runs: the example, campaigns of 20 and 200 specimens, a run with nothing to do, and --help.

python -m benchmarks.campaigns
"""

import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from strainfit.simulation.campaign import write_campaign

EXAMPLE = Path(__file__).parents[1] / "config" / "config.yaml"


def seconds(*arguments: object) -> float:
    start = time.perf_counter()
    subprocess.run([sys.executable, "-m", "strainfit", *map(str, arguments)], check=True, capture_output=True)
    return time.perf_counter() - start


def main() -> None:
    print(f"--help: {min(seconds('--help') for _ in range(5)):.2f} s (target: under 0.5 s)")
    with TemporaryDirectory() as scratch:
        example = seconds("run", EXAMPLE, "--out", Path(scratch, "example"), "--cores", 2)
        print(f"the example on two cores: {example:.1f} s (target: under 60 s)")
        times = {}
        for specimens in (20, 200):
            folder = Path(scratch, str(specimens))
            write_campaign(folder, specimens=specimens)
            times[specimens] = seconds("run", folder, "--cores", 2)
            idle = seconds("run", folder, "--cores", 2)
            size = (folder / "reports" / "report.html").stat().st_size / 1e6
            print(
                f"{specimens} simulated specimens: {times[specimens]:.1f} s, report.html {size:.1f} MB, "
                f"nothing to do {idle:.1f} s (target: under 5 s)"
            )
        print(f"200 specimens take {times[200] / times[20]:.1f} times as long as 20 (target: at most 10)")


if __name__ == "__main__":
    main()
