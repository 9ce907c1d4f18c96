"""How quickly `strainfit review` answers in Chromium, on simulated campaigns. One specimen has a million cycles.

python -m benchmarks.review_speed [SPECIMENS ...]

A time runs from the click until the plots or the constants are drawn. The processor time is that of the server plus
that of the page. It is close to the elapsed time on an idle computer, and depends far less on other programs.
"""

import sys
import time
from collections.abc import Iterable
from pathlib import Path
from tempfile import TemporaryDirectory

import numpy as np

from strainfit.simulation.campaign import GROUP, write_campaign
from strainfit.simulation.machine import LABEL
from tests.report.browser import headless_browser
from tests.review.client import Client, reviewing
from tests.review.tab import Tab

CYCLES, SPIKE_CYCLE, SPIKE_STRESS = 10**6, 345_678, 520
LONG = "long"
REPEATS = 5
_TIMED_CLICK = """
    const [selector, done] = arguments, start = performance.now();
    const check = () => document.querySelector('.busy, .stale') ? setTimeout(check, 20)
        : requestAnimationFrame(() => done((performance.now() - start) / 1000));
    document.querySelector(selector).click();
    check();
"""


def add_long_log(folder: Path) -> None:
    cycle = np.arange(1, CYCLES + 1)
    peak, valley = np.random.default_rng(0).normal([[480], [-480]], 0.5, (2, CYCLES))
    peak *= 1 - 0.3 * np.clip((cycle / CYCLES - 0.9) / 0.1, 0, None) ** 2
    peak[SPIKE_CYCLE - 1] = SPIKE_STRESS
    header = f"{LABEL}\nCycle,Max stress (MPa),Min stress (MPa)"
    rows = np.column_stack([cycle, peak, valley])
    np.savetxt(folder / "raw_data" / "long.csv", rows, fmt="%d,%.2f,%.2f", header=header, comments="")
    with (folder / "specimens.csv").open("a", encoding="utf-8") as sheet:
        sheet.write(f"{LONG},{GROUP},0.0023,long.csv,,,,simulated\n")


def timed_click(tab: Tab, selector: str) -> tuple[float, float]:
    """The elapsed time and the processor time."""

    def processor_time() -> float:
        metrics = tab.browser.execute_cdp_cmd("Performance.getMetrics", {})["metrics"]
        return time.process_time() + next(each["value"] for each in metrics if each["name"] == "TaskDuration")

    before = processor_time()
    return tab.browser.execute_async_script(_TIMED_CLICK, selector), processor_time() - before


def switch_to(tab: Tab, name: str) -> tuple[float, float]:
    return timed_click(tab, f'.list a[href$="name={name}"]')


def edit_a_life(tab: Tab, cycles: int) -> tuple[float, float]:
    tab.script("document.querySelector('[data-criterion=onset]').click()")
    tab.type("Cycles", str(cycles))
    tab.type("Reason", "Benchmark")
    times = timed_click(tab, "[value=correct]")
    assert f"set to {cycles}" in tab.text(".correction") and tab.texts("#effect .automatic")
    return times


def show(title: str, times: Iterable[tuple[float, float]], target: float) -> None:
    elapsed, processor = np.array(list(times)).T
    print(
        f"  {title}: processor {np.median(processor):.2f} s (longest {processor.max():.2f} s), "
        f"elapsed {np.median(elapsed):.2f} s (target with 20 specimens: {target} s)",
        flush=True,
    )


def measure(tab: Tab, client: Client, names: list[str]) -> None:
    while client.status["activity"]:
        time.sleep(1)
    tab.open("constants")
    tab.until(lambda: not tab.texts(".spinner"))
    tab.open(f"specimens?name={names[0]}")
    tab.browser.execute_cdp_cmd("Performance.enable", {"timeDomain": "threadTicks"})
    show("switching specimens", (switch_to(tab, name) for name in names[1 : REPEATS + 1]), 0.5)
    there_and_back = [switch_to(tab, name) for _ in range(REPEATS) for name in (names[0], LONG)]
    show("switching to a million cycles", there_and_back[1::2], 0.5)
    print(f"  its spike of one cycle is drawn: {SPIKE_STRESS in tab.plotted('history', 'data.flatMap((t) => t.y)')}")
    switch_to(tab, names[0])
    show("constants after an edit", (edit_a_life(tab, 20 + 5 * step) for step in range(REPEATS)), 1)


def main(counts: list[int]) -> None:
    with TemporaryDirectory() as scratch, headless_browser() as browser:
        for count in counts:
            folder = Path(scratch, str(count))
            names = [specimen.name for specimen in write_campaign(folder, specimens=count - 1).specimens]
            add_long_log(folder)
            print(f"{count} specimens:", flush=True)
            with reviewing(folder) as client:
                measure(Tab(browser, client.address), client, names)
                browser.get("about:blank")


if __name__ == "__main__":
    main([int(count) for count in sys.argv[1:]] or [20, 200])
