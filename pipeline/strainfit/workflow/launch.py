"""Running a campaign's rules through Snakemake, and reporting its progress and errors."""

import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from strainfit.core.errors import DISK_FULL, InputError, system_error
from strainfit.workflow.folder import Workspace
from strainfit.workflow.job import USER_PREFIX
from strainfit.workflow.publish import DOCUMENT
from strainfit.workflow.start import RULES, planned
from strainfit.workflow.tasks import JobPlan

Progress = Callable[[str, int, int], None]

PROFILES = Path(__file__).with_name("profiles")
_POLL_SECONDS = 0.25
# Cluster executors paste the folder's path into shell commands.
_SAFE_ON_A_CLUSTER = re.compile(r"[\w./+@:=,-]+")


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
    with planned(config, out, skip_bad) as (work, plan):
        if work.published(plan.results).exists():
            return
        for log in work.logs.glob("*.log"):
            log.unlink()
        output = _snakemake(work, options, lambda: progress(*_stage(plan, work)) if progress else None)
        with suppress(OSError):
            (work.path / "snakemake.log").write_bytes(output)
        if not work.published(plan.results).exists():
            raise _failure(work, output.decode(errors="replace"))


def _snakemake_options(cores: int | None, profile: str | None, out: Path) -> list[str]:
    if profile is None:
        return ["--cores", str(cores or "all")]
    shipped = {folder.name: folder for folder in PROFILES.iterdir()}
    folder = Path(profile) if Path(profile).is_dir() else shipped.get(profile)
    if folder is None:
        remedy = f"Give a folder with a Snakemake profile, or use one of: {', '.join(shipped)}."
        raise InputError("This profile does not exist.", remedy, profile)
    if not _SAFE_ON_A_CLUSTER.fullmatch(out.resolve().as_posix()):
        remedy = "With --out, select a path that has only letters, digits, dots, hyphens and underscores."
        raise InputError("This path has characters that the shell of a cluster would misread.", remedy, out.resolve())
    return ["--profile", str(folder.resolve()), *(["--local-cores", str(cores)] if cores else [])]


def _snakemake(work: Workspace, options: list[str], on_poll: Callable[[], None]) -> bytes:
    """Run Snakemake and return its output, which is kept in memory because the disk may be full."""
    command = [sys.executable, "-m", "snakemake", "--snakefile", RULES, "--keep-going", "--scheduler", "greedy"]
    command += ["--nolock", "--drop-metadata", "--nocolor", *options]
    with subprocess.Popen(
        command,
        cwd=work.path,
        env=os.environ | {"PYTHONUTF8": "1"},
        stdin=subprocess.DEVNULL,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
    ) as process:
        while True:
            on_poll()
            with suppress(subprocess.TimeoutExpired):
                return process.communicate(timeout=_POLL_SECONDS)[0]


def _stage(plan: JobPlan, work: Workspace) -> tuple[str, int, int]:
    staged = work.staged(plan.results)
    stages = {
        "Reducing specimens": [work.outcome(job) for job in plan.specimens],
        "Fitting constants": [work.outcome(job) for job in (*plan.groups, *plan.chaboche)],
        "Writing the report": [staged / name for name in ("results.json", DOCUMENT, "report.html", "report.pdf")],
    }
    for stage, files in stages.items():
        finished = sum(file.exists() for file in files)
        if finished < len(files):
            return stage, finished, len(files)
    return stage, finished, len(files)


def _failure(work: Workspace, output: str) -> Exception:
    """The error of an incomplete run. The jobs are other processes, so only their output shows the cause."""
    # On a cluster, what a job prints reaches its log but not Snakemake's output.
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
