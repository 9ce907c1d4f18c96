"""The jobs that turn the results into tables, figures and reports."""

from pathlib import Path

from strainfit.core.output import write_file
from strainfit.report.document import Document
from strainfit.report.figures.cache import FigureCache
from strainfit.results.model import CampaignResults, GroupResults
from strainfit.results.reading import RESULTS
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.steps.stored import COMPARISON, DOCUMENT, loader
from strainfit.workflow.tasks import JobPlan


def write_tables(work: Workspace, plan: JobPlan) -> None:
    from strainfit.report import tables

    tables.write_tables(load(CampaignResults, work.new / RESULTS), work.new)


def plot_fits(work: Workspace, plan: JobPlan, group: str, part: str) -> None:
    """Compose the report of this group alone, only to fill the cache. The rules thus need no list of the figures."""
    from strainfit.report.content import draw_in_advance

    results = CampaignResults(
        title=plan.config.title,
        simulated=plan.config.simulated,
        groups=[load(GroupResults, work.of_group(group, COMPARISON))],
        config=plan.config,
        provenance=plan.provenance,
    )
    cache = FigureCache(work.drawn, plan.drawing_code, int(part), len(plan.jobs("plot_fits", group)))
    draw_in_advance(results, loader(work, plan, [plan.groups[group]]), cache)
    write_file(work.of_group(group, f"figures.{part}.txt"), "".join(f"{name}\n" for name in sorted(cache.used)))


def compose_report(work: Workspace, plan: JobPlan) -> None:
    from strainfit.report.content import ASSETS, build_document

    results, cache = load(CampaignResults, work.new / RESULTS), FigureCache(work.drawn, plan.drawing_code)
    for path in map(Path, results.config.report.files()):
        write_file(work.new / ASSETS / path.name, path.read_bytes())
    document = build_document(results, loader(work, plan, plan.groups.values()), work.new, cache)
    cache.remove_unused()
    write_file(work.new / DOCUMENT, document.model_dump_json())


def render_report(work: Workspace, plan: JobPlan, name: str, format: str) -> None:
    document = load(Document, work.new / DOCUMENT)
    if format == "html":
        from strainfit.report.html import write_html

        write_html(document, work.new)
    else:
        from strainfit.report.pdf import write_pdf

        write_pdf(document, work.new, short=name == "report_short")
