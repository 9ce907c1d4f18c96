"""Replacing the files of a results folder with new ones: all of them, or none."""

import errno
import os
import shutil
from collections.abc import Mapping
from contextlib import ExitStack, suppress
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.core.output import MANIFEST, atomic, refuse_to_replace_in, relative_path, replace_file, write_file
from strainfit.results.manifest import Manifest, read_manifest
from strainfit.workflow.fingerprints import fingerprint, sha256_of
from strainfit.workflow.folder import Workspace
from strainfit.workflow.tasks import JobPlan

# Windows reports an open file as a PermissionError. A Windows share that Linux has mounted uses these numbers too.
_IN_USE = (errno.EBUSY, errno.ETXTBSY)


def is_published(plan: JobPlan, work: Workspace) -> bool:
    """Whether the folder has the results that were last published, complete and unchanged."""
    manifest = read_manifest(work.out)
    if manifest is None or not work.published.exists():
        return False
    return (
        work.published.read_text(encoding="ascii", errors="replace") == sha256_of(work.out / MANIFEST)
        and manifest.config == relative_path(work.out, plan.config_file)
        and not _changed_files(manifest, work.out)
    )


def replace_results(work: Workspace, files: Mapping[str, Path], config: Path) -> None:
    """Publish `files`, which maps each name in the results folder to the file that has its content.

    Old and new files are never mixed, because someone could use an old card that the new report does not support.
    The new files are first copied to the same disk. All later steps only rename files, and are undone if one fails.
    """
    out, earlier = work.out, read_manifest(work.out)
    listed = earlier.files if earlier else {}
    hashes = {name: sha256_of(files[name]) for name in sorted(files)}
    manifest = Manifest(config=relative_path(out, config), files=hashes)
    # The reports come last, so that a new report never appears before its tables and cards.
    incoming = sorted(_changed_files(manifest, out), key=lambda name: name.startswith("report"))
    refuse_to_replace_in(out, incoming, listed, "Move that file, or select another folder with --out.")
    outgoing = [name for name in [*reversed(incoming), *listed.keys() - hashes.keys()] if (out / name).is_file()]
    swap = work.path / "swap"
    shutil.rmtree(swap, ignore_errors=True)
    for number, name in enumerate(incoming):
        with atomic(swap / f"new{number}") as scratch:
            shutil.copyfile(files[name], scratch)
    write_file(swap / MANIFEST, manifest.model_dump_json(indent=2))
    if (out / MANIFEST).is_file():
        shutil.copyfile(out / MANIFEST, swap / "old")
    with ExitStack() as undo:
        # Windows cannot rename a file that Excel or a PDF viewer has open.
        _refuse(out, [name for n, name in enumerate(outgoing) if not _move(out / name, swap / f"old{n}", undo)])
        # The manifest comes first, so that it lists every output even if the run is killed.
        _refuse(out, [] if _move(swap / MANIFEST, out / MANIFEST, ExitStack()) else [MANIFEST])
        undo.callback(lambda: (swap / "old").replace(out / MANIFEST) if earlier else (out / MANIFEST).unlink())
        for number, name in enumerate(incoming):
            _refuse(out, [] if _move(swap / f"new{number}", out / name, undo) else [name])
        undo.pop_all()
    shutil.rmtree(swap, ignore_errors=True)
    write_file(work.published, sha256_of(out / MANIFEST))


def touch_results(work: Workspace) -> None:
    """Do what the rule `published_file` does, so that Snakemake finds the results up to date without having run it."""
    manifest = read_manifest(work.out)
    for name in [MANIFEST, *(manifest.files if manifest else ())]:
        with suppress(OSError):  # the file is open in another program
            os.utime(work.out / name)


def _changed_files(manifest: Manifest, folder: Path) -> list[str]:
    return [name for name, digest in manifest.files.items() if fingerprint(folder, name).sha256 != digest]


def _move(source: Path, target: Path, undo: ExitStack) -> bool:
    """False if the system does not permit it."""
    try:
        target.parent.mkdir(exist_ok=True)
        replace_file(source, target)
    except OSError as error:
        if isinstance(error, PermissionError) or error.errno in _IN_USE:
            return False
        raise
    undo.callback(replace_file, target, source)
    return True


def _refuse(out: Path, blocked: list[str]) -> None:
    if blocked:
        raise InputError(
            f"These files are open in another program, or write-protected: {', '.join(sorted(blocked))}. "
            "The earlier results are unchanged.",
            "Close them, for example in Excel or the PDF viewer, and repeat the command. Finished work is kept.",
            out,
        )
