"""The jobs that turn results.json into tables, figures and reports."""

from pathlib import Path

from strainfit.core.output import safe_name, write_file
from strainfit.report.document import Document
from strainfit.results.cycle_store import read_cycle_store
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.publish import DOCUMENT
from strainfit.workflow.tasks import GroupTask, ResultsTask


def tables(work: Workspace, job: str) -> None:
    from strainfit.report.tables import write_tables
    from strainfit.results.reading import load_results
    from strainfit.workflow.specimen import write_cycles

    staged = work.staged(job)
    write_tables(load_results(staged), staged)
    for name, path in _cycle_stores(work, job).items():
        write_cycles(read_cycle_store(path).table, staged / "cycles" / f"{safe_name(name)}.csv")


def figures(work: Workspace, job: str) -> None:
    from strainfit.report.content import build_document
    from strainfit.results.reading import load_results

    staged, files = work.staged(job), _cycle_stores(work, job)
    results = load_results(staged)
    for path in map(Path, results.config.report.files()):
        write_file(staged / "assets" / path.name, path.read_bytes())
    document = build_document(results, lambda name: read_cycle_store(files[name]) if name in files else None, staged)
    write_file(staged / DOCUMENT, document.model_dump_json())


def html(work: Workspace, job: str) -> None:
    from strainfit.report.html import write_html

    write_html(load(Document, work.staged(job) / DOCUMENT), work.staged(job))


def pdf(work: Workspace, job: str) -> None:
    from strainfit.report.pdf import write_pdf

    write_pdf(load(Document, work.staged(job) / DOCUMENT), work.staged(job))


def _cycle_stores(work: Workspace, job: str) -> dict[str, Path]:
    groups = [load(GroupTask, work.task(group_job)) for group_job in load(ResultsTask, work.task(job)).groups]
    files = {name: work.cycle_store(specimen_job) for group in groups for name, specimen_job in group.jobs.items()}
    return {name: path for name, path in files.items() if path.exists()}
