"""Remake the pictures: `python -m docs.images.remake [RESULTS]`.

The graph of the rules needs Graphviz. The README's pictures need the example's RESULTS and Chromium.
"""

import io
import re
import subprocess
import sys
import time
from pathlib import Path
from tempfile import TemporaryDirectory

from PIL import Image

from strainfit.simulation.campaign import write_campaign
from tests.report.browser import headless_browser, offline_browser, visit
from tests.review.client import reviewing
from tests.review.tab import Tab

HERE = Path(__file__).parent
# The smallest campaign that uses every rule. Its files need not exist.
CAMPAIGN = {
    "config.yaml": "raw_data: .\nassessment: {life: [{strain_amplitude: 0.004}]}\n",
    "specimens.csv": "specimen,test,files\nS1,fatigue,S1.csv\nT1,tensile,T1.csv\n",
}


def rule_graph() -> str:
    """Snakemake's graph of the rules, in the DOT language."""
    with TemporaryDirectory() as folder:
        for name, text in CAMPAIGN.items():
            Path(folder, name).write_text(text, encoding="utf-8")
        snakefile = HERE.absolute().parents[1] / "Snakefile"
        command = [sys.executable, "-m", "snakemake", "publish", "--snakefile", str(snakefile), "--rulegraph"]
        return subprocess.run(command, cwd=folder, check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def draw_rules() -> None:
    graph = re.sub(r'color = "[^"]*"', 'color = "#0072B2"', rule_graph())
    subprocess.run(["dot", "-Tsvg", "-Granksep=0.25", "-o", HERE / "rules.svg"], input=graph.encode(), check=True)


def remake(results: Path) -> None:
    with offline_browser() as browser:
        visit(browser, results / "report.html", width=1366)
        bottom = browser.execute_script("return document.querySelector('figure').getBoundingClientRect().bottom")
        visit(browser, results / "report.html", width=1366, height=round(bottom) + 16)
        save(browser.get_screenshot_as_png(), "report.png")


def draw_review() -> None:
    with TemporaryDirectory() as folder, headless_browser() as browser:
        write_campaign(Path(folder))
        with reviewing(Path(folder)) as client:
            client.wait()
            for name in ("S01", "S02", "S03", "S04"):
                client.post(f"specimens?name={name}", "mark")
            client.correct("S05", "life", "Crack seen on the replica", criterion="onset", cycles="600")
            tab = Tab(browser, client.address)
            tab.open("specimens?name=S05")
            tab.point_at("history", tab.plotted("history", "layout.meta.asymmetry_20.cycles") * 0.97)
            time.sleep(5)  # until the loop has followed the mouse
            save(browser.get_screenshot_as_png(), "review.png")


def save(screen: bytes, name: str) -> None:
    Image.open(io.BytesIO(screen)).convert("RGB").quantize(256).save(HERE / name, optimize=True)


if __name__ == "__main__":
    draw_rules()
    if sys.argv[1:]:
        remake(Path(sys.argv[1]))
        draw_review()
