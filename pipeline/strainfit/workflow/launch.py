"""Running a campaign's rules through Snakemake, and saying in plain words how it went."""

import errno
import os
import re
import subprocess
import sys
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path

from strainfit.core.errors import InputError, system_error
from strainfit.workflow.folder import Workspace
from strainfit.workflow.job import FOR_THE_USER
from strainfit.workflow.publish import DOCUMENT
from strainfit.workflow.start import RULES, planned
from strainfit.workflow.tasks import JobPlan

Progress = Callable[[str, int, int], None]

PROFILES = Path(__file__).with_name("profiles")
_POLL_SECONDS = 0.25
# Cluster executors paste the folder's path into shell commands.
_SAFE_ON_A_CLUSTER = re.compile(r"[\w./+@:=,-]+")


class RunFailed(RuntimeError):
    """A run ended early for a reason that is not its input."""


def run_rules(
    config: Path,
    out: Path,
    cores: int | None = None,
    profile: str | None = None,
    skip_bad: bool = False,
    progress: Progress | None = None,
) -> None:
    """Bring the results in `out` up to date. `progress` is told the stage, its finished jobs and all its jobs."""
    options = _resources(cores, profile, out)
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


def _resources(cores: int | None, profile: str | None, out: Path) -> list[str]:
    if profile is None:
        return ["--cores", str(cores or "all")]
    shipped = {folder.name: folder for folder in PROFILES.iterdir()}
    folder = Path(profile) if Path(profile).is_dir() else shipped.get(profile)
    if folder is None:
        remedy = f"Name a folder that holds a Snakemake profile, or use one of: {', '.join(shipped)}."
        raise InputError("there is no such profile.", remedy, profile)
    if not _SAFE_ON_A_CLUSTER.fullmatch(out.resolve().as_posix()):
        remedy = "Give --out a path of letters, digits, dots, dashes and underscores."
        raise InputError("a cluster's shell would misread this path.", remedy, out.resolve())
    return ["--profile", str(folder.resolve()), *(["--local-cores", str(cores)] if cores else [])]


def _snakemake(work: Workspace, options: list[str], tick: Callable[[], None]) -> bytes:
    """Snakemake's output, which is kept in memory since the disk may be what failed."""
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
            tick()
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
    # On a cluster, what a job prints reaches its log but not Snakemake's output.
    logs = [log.read_text(encoding="utf-8", errors="replace") for log in sorted(work.logs.glob("*.log"))]
    text = "\n".join([*logs, output])
    for number in (errno.ENOSPC, errno.EDQUOT, errno.EFBIG):
        if os.strerror(number) in text:
            return system_error(OSError(number, os.strerror(number), str(work.out)))
    said = [line.removeprefix(FOR_THE_USER) for line in text.splitlines() if line.startswith(FOR_THE_USER)]
    if said:
        return InputError("\n".join(dict.fromkeys(said)))
    last_words = [log.strip().splitlines()[-1] for log in logs if log.strip()] or output.strip().splitlines()[-3:]
    return RunFailed(
        f"The run stopped before its end: {' '.join(dict.fromkeys(last_words))}\n"
        f"Finished work is kept, and the same command resumes. The details are in {work.path / 'snakemake.log'}."
    )
