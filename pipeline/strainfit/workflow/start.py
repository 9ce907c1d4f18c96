"""How a run begins, whether `strainfit run` starts the rules or Snakemake itself does."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from strainfit.core.output import write_file
from strainfit.workflow.fingerprints import remember_hashes
from strainfit.workflow.folder import Workspace, longest_path, refuse_long_paths, refuse_overwriting
from strainfit.workflow.publish import is_published
from strainfit.workflow.tasks import PUBLISH, Job, JobPlan

RULES = str(Path(__file__).with_name("rules.smk"))
# The key of Snakemake's config by which `strainfit run` says that the plan is in the current folder.
PLANNED = "strainfit_planned"


def print_waiting() -> None:
    print("Another run is writing to this folder. Waiting until it has finished.", file=sys.stderr, flush=True)


def read_plan(config: Path, out: Path, skip_bad: bool = False) -> JobPlan:
    """Validate the campaign and plan its jobs. Nothing is written."""
    from strainfit.workflow.plan import plan_jobs
    from strainfit.workflow.preflight import open_campaign

    campaign = open_campaign(config, skip_bad)
    refuse_overwriting(out, (campaign.folder / name for name in campaign.input_files()))
    groups, specimens = ([each.name for each in named] for named in (campaign.groups, campaign.specimens))
    refuse_long_paths(out, longest_path(groups, specimens))
    return plan_jobs(campaign, Workspace.of(out))


@contextmanager
def begin_run(plan: JobPlan, work: Workspace) -> Iterator[None]:
    """Store the plan for the jobs. No other run can use the folder until the block ends."""
    with work.locked("run", print_waiting):
        with work.locked("rules", print_waiting):  # the rules of a killed command may still be running
            write_file(work.plan, plan.model_dump_json())
            remember_hashes(work.hashes)
        yield


def stamp_of(job: Job, plan: JobPlan, work: Workspace) -> str | None:
    """The fingerprint with which the job's outputs were made, or None if they are missing or were changed."""
    return None if job == PUBLISH and not is_published(plan, work) else work.read_stamp(job)
