"""The last job, which makes the results visible and removes what earlier runs left in the workspace."""

import shutil
from collections.abc import Iterable, Iterator
from pathlib import Path

from strainfit.core.errors import InputError
from strainfit.core.output import PARTIAL_SUFFIX, safe_name
from strainfit.workflow.folder import Workspace
from strainfit.workflow.publish import replace_results
from strainfit.workflow.steps.stored import DOCUMENT, reduced_specimens
from strainfit.workflow.tasks import PUBLISH, JobPlan

_UNPUBLISHED = (DOCUMENT, "assets")
_OF_RELEASE_1_0 = ("done", "staged", "tasks", "fingerprints.json", "publish.lock")


def publish(work: Workspace, plan: JobPlan) -> bool:
    stamps = {str(job): work.read_stamp(job) or "" for job in plan.jobs() if job != PUBLISH}
    # On a cluster, a job of a killed run can still finish and replace an output of this run.
    if outdated := [job for job, stamp in stamps.items() if not stamp.startswith(plan.fingerprints[job])]:
        cause = f"The output of the job {outdated[0]} does not belong to this run, so no results were written."
        raise InputError(cause, "Repeat the command.", work.out)
    replace_results(work, dict(_files(work, plan)), plan.config_file)
    _clean_up(work, plan)
    return all(stamp == plan.fingerprints[job] for job, stamp in stamps.items())


def _files(work: Workspace, plan: JobPlan) -> Iterator[tuple[str, Path]]:
    for path in _visible(work.new.rglob("*")):
        if (relative := path.relative_to(work.new)).parts[0] not in _UNPUBLISHED:
            yield relative.as_posix(), path
    for key, group in plan.groups.items():
        yield from ((f"cards/{path.name}", path) for path in _visible(work.of_group(key, "cards").glob("*")))
        for name, store in reduced_specimens(work, plan, [group]).items():
            yield f"cycles/{safe_name(name)}.csv", store.with_suffix(".csv")


def _visible(paths: Iterable[Path]) -> list[Path]:
    return [path for path in paths if path.is_file() and not path.name.startswith(".")]


def _clean_up(work: Workspace, plan: JobPlan) -> None:
    unused = [work.path / name for name in _OF_RELEASE_1_0]
    for folder, keys in (("reduced", plan.specimens), ("tensile", plan.specimens), ("groups", plan.groups)):
        unused += [path for path in (work.path / folder).glob("*") if path.stem not in keys]
    unused += [path for path in work.stamp(PUBLISH).parent.glob("*") if path.name not in plan.fingerprints]
    unused += [path for path in work.logs.glob("*") if path.stem not in plan.fingerprints]
    for path in [*unused, *work.path.rglob(f".*{PARTIAL_SUFFIX}")]:
        if path.is_dir():
            shutil.rmtree(path, ignore_errors=True)
        else:
            path.unlink(missing_ok=True)
