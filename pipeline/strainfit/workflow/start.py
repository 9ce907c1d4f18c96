"""How a run begins, whether `strainfit run` starts the rules or Snakemake itself does."""

import atexit
import sys
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path

from strainfit.core.errors import BAD_INPUT, InputError
from strainfit.workflow.folder import Workspace, load, refuse_overwriting
from strainfit.workflow.tasks import JobPlan

RULES = str(Path(__file__).with_name("rules.smk"))


def _print_waiting() -> None:
    print("Another run is writing to this folder. Waiting until it has finished.", file=sys.stderr, flush=True)


@contextmanager
def planned(config: Path, out: Path, skip_bad: bool = False) -> Iterator[tuple[Workspace, JobPlan]]:
    """Validate the campaign and plan its jobs. No other run can use the folder until the block ends."""
    from strainfit.workflow.plan import write_plan
    from strainfit.workflow.preflight import open_campaign

    campaign = open_campaign(config, skip_bad)
    refuse_overwriting(out, (campaign.folder / name for name in campaign.input_files()))
    work = Workspace.of(out)
    with work.locked("run", _print_waiting):
        # The jobs of a killed run may still be running, so wait for them too.
        with work.locked("rules", _print_waiting), work.locked("publish"):
            plan = write_plan(campaign, work)
        yield work, plan


def join_run(settings: Mapping[str, object], remote: bool) -> tuple[Workspace, JobPlan]:
    """The workspace and the plan for rules.smk. `remote` is True in a job on a cluster, which takes no lock.

    If Snakemake was started directly, its `settings` name the `campaign` and `out`, and the jobs are planned here.
    Otherwise `strainfit run` has planned them in the current folder.
    """
    held = ExitStack()
    atexit.register(held.close)
    work = Workspace.of(Path(str(settings["out"]))) if "campaign" in settings else Workspace(Path.cwd())
    if not remote:
        if "campaign" in settings:
            try:
                held.enter_context(planned(Path(str(settings["campaign"])), Path(str(settings["out"]))))
            except InputError as error:
                print(error, file=sys.stderr)
                raise SystemExit(BAD_INPUT) from None
        held.enter_context(work.locked("rules"))
    return work, load(JobPlan, work.plan)
