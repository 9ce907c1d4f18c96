"""Copying finished results into the results folder. Until then, it keeps those of the previous run."""

import shutil
from pathlib import Path

from strainfit.core.output import MANIFEST, PARTIAL_SUFFIX, atomic, relative_path, write_file
from strainfit.results.manifest import Manifest, read_manifest
from strainfit.workflow.fingerprints import fingerprint, sha256_of
from strainfit.workflow.folder import Workspace, load
from strainfit.workflow.tasks import JobPlan

# The intermediate file from which the HTML and the PDF report are made.
DOCUMENT = "document.json"
_UNPUBLISHED = (DOCUMENT, "assets")


def is_published(plan: JobPlan, work: Workspace) -> bool:
    """Whether the folder has this plan's results, complete and unchanged."""
    marker, manifest = work.published(plan.results), read_manifest(work.out)
    if manifest is None or not marker.exists() or marker.read_text(encoding="ascii") != sha256_of(work.out / MANIFEST):
        return False
    return manifest.config == relative_path(work.out, plan.config) and not _changed_files(manifest, work.out)


def _changed_files(manifest: Manifest, folder: Path) -> list[str]:
    return [name for name, digest in manifest.files.items() if fingerprint(folder, name).sha256 != digest]


def publish(work: Workspace, job: str) -> None:
    with work.locked("publish"):
        plan = load(JobPlan, work.plan)
        if plan.results != job:
            return  # this job belongs to a killed run, and a newer run has replaced its plan
        staged = work.staged(job)
        files = {name: sha256_of(staged / name) for name in _finished_files(staged)}
        manifest = Manifest(config=relative_path(work.out, plan.config), files=files)
        _remove_outdated(work.out, manifest)
        # The manifest is written first, so that it lists every output even if the run is killed.
        write_file(work.out / MANIFEST, manifest.model_dump_json(indent=2))
        # The reports are copied last, so that a new report never appears before its tables and cards.
        for name in sorted(_changed_files(manifest, work.out), key=lambda name: name.startswith("report.")):
            with atomic(work.out / name) as scratch:
                shutil.copyfile(staged / name, scratch)
        _clean_up(plan, work, manifest)
        write_file(work.published(job), sha256_of(work.out / MANIFEST))


def _finished_files(staged: Path) -> list[str]:
    paths = (path.relative_to(staged) for path in staged.rglob("*") if path.is_file())
    return sorted(
        path.as_posix() for path in paths if path.parts[0] not in _UNPUBLISHED and path.suffix != PARTIAL_SUFFIX
    )


def _remove_outdated(out: Path, manifest: Manifest) -> None:
    """Never mix old and new files: someone could use an old card that the new report does not support."""
    if earlier := read_manifest(out):
        for name, digest in earlier.files.items():
            if manifest.files.get(name) != digest:
                (out / name).unlink(missing_ok=True)


def _clean_up(plan: JobPlan, work: Workspace, manifest: Manifest) -> None:
    """Remove what earlier plans and killed jobs left behind."""
    wanted = set(plan.jobs)
    for path in (path for folder in ("tasks", "done", "staged", "logs") for path in (work.path / folder).glob("*")):
        if path.name.partition(".")[0] in wanted:
            continue
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
    partial, folders = f".*{PARTIAL_SUFFIX}", {(work.out / name).parent for name in manifest.files}
    for scratch in [*work.path.rglob(partial), *(path for folder in folders for path in folder.glob(partial))]:
        scratch.unlink(missing_ok=True)
