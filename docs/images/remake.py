"""Remake the README's picture from the example's results: `python -m docs.images.remake reports`."""

import io
import sys
from pathlib import Path

from PIL import Image

from tests.report.browser import offline_browser, visit

HERE = Path(__file__).parent


def remake(results: Path) -> None:
    with offline_browser() as browser:
        visit(browser, results / "report.html", width=1200)
        bottom = browser.execute_script("return document.querySelector('figure').getBoundingClientRect().bottom")
        visit(browser, results / "report.html", width=1200, height=round(bottom) + 16)
        screen = Image.open(io.BytesIO(browser.get_screenshot_as_png()))
    screen.convert("RGB").quantize(256).save(HERE / "report.png", optimize=True)


if __name__ == "__main__":
    remake(Path(sys.argv[1]))
