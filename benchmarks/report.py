"""How the report's cost and size grow from 20 to 200 simulated specimens."""

import tempfile
import time
from pathlib import Path

import numpy as np

from strainfit.report.content import build_document
from strainfit.report.html import write_html
from strainfit.report.pdf import write_pdf
from strainfit.report.tables import write_tables
from tests.report import campaigns

FEW, MANY = 20, 200
MAX_GROWTH = MANY / FEW


def measure(count: int, folder: Path) -> dict[str, float]:
    lives = {f"S{number:03}": int(life) for number, life in enumerate(np.geomspace(200, 20_000, count))}
    results = campaigns.campaign(campaigns.group("Steel", campaigns.records(lives)), simulated=True)
    start = time.process_time()
    document = build_document(results, campaigns.loader(lives), folder)
    drawn = time.process_time()
    html, pdf = write_html(document, folder), write_pdf(document, folder)
    write_tables(results, folder)
    return {
        "drawing (CPU s)": drawn - start,
        "HTML, PDF and tables (CPU s)": time.process_time() - drawn,
        "report.html (MB)": html.stat().st_size / 1e6,
        "report.pdf (MB)": pdf.stat().st_size / 1e6,
    }


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        few, many = (measure(count, Path(folder) / str(count)) for count in (FEW, MANY))
    print(f"{'specimens':30}{FEW:8}{MANY:8}   growth (target: at most {MAX_GROWTH:g})")
    for name in few:
        print(f"{name:30}{few[name]:8.1f}{many[name]:8.1f}{many[name] / few[name]:9.1f}")
    each = (many["drawing (CPU s)"] - few["drawing (CPU s)"]) / (MANY - FEW)
    print(f"Each further specimen takes {each:.2f} s to draw (target: 0.2 s).")


if __name__ == "__main__":
    main()
