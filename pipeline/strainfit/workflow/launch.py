"""Running a campaign's rules through Snakemake, and reporting its progress and errors."""

import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from strainfit.core.errors import DISK_FULL, InputError, system_error
from strainfit.workflow.folder import Workspace, absolute
from strainfit.workflow.job import USER_PREFIX
from strainfit.workflow.publish import touch_results
from strainfit.workflow.start import PLANNED, RULES, begin_run, read_plan, stamp_of
from strainfit.workflow.tasks import PUBLISH, Job, JobPlan

Progress = Callable[[str, int, int], None]

PROFILES = Path(__file__).with_name("profiles")
_POLL_SECONDS = 0.25
# Cluster executors paste the folder's path into shell commands.
_SAFE_ON_A_CLUSTER = re.compile(r"[\w./+@:=,-]+")
_STAGES = {
    "Reducing specimens": ("reduce_specimen", "evaluate_tensile_test"),
    "Fitting constants": ("fit_constants", "compare_estimates", "fit_chaboche", "write_cards", "assess_fatigue"),
    "Writing the report": ("plot_fits", "collect_results", "write_tables", "compose_report", "render_report"),
}
_OPTIONS = [
    PUBLISH.rule,  # the target; the rules after it only name the published files
    *("--snakefile", RULES, "--workflow-profile", "none", "--scheduler", "greedy", "--nocolor", "--keep-going"),
    # The folder has locks of its own, which end with their process.
    *("--nolock", "--rerun-incomplete"),
    # The paths of the raw files change when a folder is moved, and the fingerprints cover the code.
    *("--rerun-triggers", "params", "mtime"),
]


class RunFailed(RuntimeError):
    """A run ended early for a reason other than bad input."""


def run_rules(
    config: Path,
    out: Path,
    cores: int | None = None,
    profile: str | None = None,
    skip_bad: bool = False,
    progress: Progress | None = None,
) -> None:
    """Bring the results in `out` up to date. `progress` gets the stage, and its finished and total jobs."""
    options = _snakemake_options(cores, profile, out)
    plan, work = read_plan(config, out, skip_bad), Workspace.of(out)
    with begin_run(plan, work):
        if stamp_of(PUBLISH, plan, work) == plan.fingerprints[str(PUBLISH)]:
            return  # Snakemake would take seconds to find the same
        work.stamp(PUBLISH).unlink(missing_ok=True)
        shutil.rmtree(work.logs, ignore_errors=True)
        waiting, workers = set(plan.jobs()), 0 if profile else cores or os.cpu_count() or 1
        output = _snakemake(work, workers, options, lambda: progress and progress(*_stage(plan, work, waiting)))
        with suppress(OSError):
            (work.path / "snakemake.log").write_bytes(output)
        if not _has_finished(PUBLISH, plan, work):
            raise _failure(work, output.decode(errors="replace"))
        touch_results(work)


def _snakemake_options(cores: int | None, profile: str | None, out: Path) -> list[str]:
    if profile is None:
        return ["--cores", str(cores or "all")]
    shipped = {folder.name: folder for folder in PROFILES.iterdir()}
    folder = Path(profile) if Path(profile).is_dir() else shipped.get(profile)
    if folder is None:
        remedy = f"Give a folder with a Snakemake profile, or use one of: {', '.join(shipped)}."
        raise InputError("This profile does not exist.", remedy, profile)
    if not _SAFE_ON_A_CLUSTER.fullmatch(absolute(out).as_posix()):
        remedy = "With --out, select a path that has only letters, digits, dots, hyphens and underscores."
        raise InputError("This path has characters that the shell of a cluster would misread.", remedy, absolute(out))
    return ["--profile", str(absolute(folder)), *(["--local-cores", str(cores)] if cores else [])]


def _snakemake(work: Workspace, workers: int, options: list[str], on_poll: Callable[[], object]) -> bytes:
    """Run Snakemake and return its output, which is kept in memory because the disk may be full."""
    command = [sys.executable, "-m", "strainfit.workflow.engine", str(work.path), str(workers), *_OPTIONS, *options]
    # The user's default profile is meant for other workflows, and might send these jobs to a cluster.
    environment = {name: value for name, value in os.environ.items() if name != "SNAKEMAKE_PROFILE"}
    with subprocess.Popen(
        [*command, "--config", f"{PLANNED}=1"],
        cwd=work.path,
        env=environment | {"PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        while True:
            on_poll()
            with suppress(subprocess.TimeoutExpired):
                return process.communicate(timeout=_POLL_SECONDS)[0]


def _has_finished(job: Job, plan: JobPlan, work: Workspace) -> bool:
    return (work.read_stamp(job) or "").startswith(plan.fingerprints[str(job)])


def _stage(plan: JobPlan, work: Workspace, waiting: set[Job]) -> tuple[str, int, int]:
    """The first stage that has jobs left. The finished jobs are removed from `waiting`."""
    for stage, rules in _STAGES.items():  # noqa: B007 (the last stage is used after the loop)
        jobs = [job for job in plan.jobs() if job.rule in rules]
        waiting -= {job for job in waiting.intersection(jobs) if _has_finished(job, plan, work)}
        if waiting.intersection(jobs):
            break
    return stage, len(set(jobs) - waiting), len(jobs)


def _failure(work: Workspace, output: str) -> Exception:
    """The error of an incomplete run. The jobs are other processes, so only their output shows the cause."""
    logs = [log.read_text(encoding="utf-8", errors="replace") for log in sorted(work.logs.glob("*.log"))]
    text = "\n".join([*logs, output])
    for number in DISK_FULL:
        if os.strerror(number) in text:
            return system_error(OSError(number, os.strerror(number), str(work.out)))
    if messages := [line.removeprefix(USER_PREFIX) for line in text.splitlines() if line.startswith(USER_PREFIX)]:
        return InputError("\n".join(dict.fromkeys(messages)))
    last_lines = [log.strip().splitlines()[-1] for log in logs if log.strip()] or output.strip().splitlines()[-3:]
    return RunFailed(
        f"The run stopped before it was complete: {' '.join(dict.fromkeys(last_lines))}\n"
        f"Finished work is kept. Repeat the command to resume. The details are in {work.path / 'snakemake.log'}."
    )
