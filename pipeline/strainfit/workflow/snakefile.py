"""What rules.smk needs to know of a campaign, whether `strainfit run` starts the rules or Snakemake itself does."""

import atexit
import os
import re
import sys
import time
from collections.abc import Callable, Iterable, Iterator, Mapping
from contextlib import ExitStack, contextmanager, suppress
from pathlib import Path
from typing import Any

from snakemake.io import ancient
from snakemake_interface_common.exceptions import WorkflowError

from strainfit.campaign.config import Config
from strainfit.core.errors import BAD_INPUT, InputError, system_error
from strainfit.workflow.folder import PUBLISHED_FILE, Workspace, load
from strainfit.workflow.start import PLANNED, begin_run, print_waiting, read_plan, stamp_of
from strainfit.workflow.tasks import PUBLISH, Job, JobPlan
from strainfit.workflow.workers import WORKERS, JobFailed

# Snakemake reads these as wildcards and path variables, and they cannot be escaped.
_PATTERN_CHARACTERS = re.compile(r"[{}<>]")


class CampaignRules:
    """The inputs, the parameters and the action of each rule. `workflow` and `config` are those of the Snakefile."""

    published = PUBLISHED_FILE

    def __init__(self, workflow: Any, config: Mapping[str, Any]) -> None:
        self._workflow = workflow
        self._planned = PLANNED in config
        self._started = False
        out = Path(os.pardir if self._planned else str(config.get("out", "reports")))
        self._workspace = Workspace.of(out)
        self.out = Path(os.path.normpath(out)).as_posix()
        self.work = "../.work" if self._planned else Path(self.out, self._workspace.path.name).as_posix()
        with _exit_on_bad_input():
            if self._planned or not workflow.is_main_process:
                self._plan = load(JobPlan, self._workspace.plan)
                self._folder = self._plan.config_file.parent
            elif _PATTERN_CHARACTERS.search(self.out):
                remedy = "Choose another folder, or use `strainfit run`."
                raise InputError("Snakemake cannot write to a path that has one of { } < >.", remedy, out)
            else:
                config_file = _config_file(workflow, config)
                self._plan, self._folder = read_plan(config_file, out), config_file.parent

    def raw_files(self, wildcards: Any) -> list[str]:
        """The machine files of a specimen."""
        return self._declared(file.path for file in self._plan.specimens[wildcards.specimen].inputs)

    def load_files(self, wildcards: Any) -> list[str]:
        """The files that the assessment of a group reads."""
        return self._declared(self._plan.groups[wildcards.group].settings.assessment.files())

    def all_of(self, rule: Any) -> list[str]:
        """The first output of each of a rule's jobs."""
        return [_output(rule, job) for job in self._plan.jobs(rule.rule.name)]

    def of_group(self, rule: Any, output: str | None = None) -> Callable[[Any], list[str]]:
        """An input function: one output of a rule's jobs for a group, or for the specimens of that group."""

        def files(wildcards: Any) -> list[str]:
            self._start()
            return [_output(rule, job, output) for job in self._plan.jobs(rule.rule.name, wildcards.group)]

        return files

    def fingerprint(self, rule: str) -> Callable[[Any], str]:
        return lambda wildcards: self._plan.fingerprints[str(_job(rule, wildcards))]

    def run(self, rule: str, wildcards: Any, log: Any) -> None:
        """Run a job in a worker process. No shell is used."""
        try:
            WORKERS.run(self._workspace.path, str(_job(rule, wildcards)), Path(log[0]).absolute())
        except JobFailed as failure:
            raise WorkflowError(str(failure)) from None

    def _declared(self, names: Iterable[str]) -> list[str]:
        """The user's files as inputs. They are `ancient`, because the fingerprint tracks their content.

        Snakemake would stop at a file that is missing or dated in the future, or whose name looks like a pattern. The
        job reads such a file all the same, and reports it if it cannot be used.
        """
        self._start()
        files = []
        for path in (Path(os.path.normpath(self._folder / name)) for name in names):
            with suppress(OSError):
                if path.is_file() and path.stat().st_mtime < time.time() and not _PATTERN_CHARACTERS.search(str(path)):
                    files.append(ancient(path.as_posix()))
        return files

    def _start(self) -> None:
        """Called by the input functions, because Snakemake says only then whether it is going to run any job."""
        if self._started:
            return
        self._started = True
        workflow = self._workflow
        if workflow.execution_settings is not None:
            # A job only waits for a worker, so it needs no Snakemake process of its own.
            workflow.execution_settings.use_threads = True
        if not workflow.is_main_process:
            return
        if workflow.execution_settings is not None and not workflow.dryrun:
            held = ExitStack()
            atexit.register(held.close)
            with _exit_on_bad_input():
                if not self._planned:
                    held.enter_context(begin_run(self._plan, self._workspace))
                held.enter_context(self._workspace.locked("rules", print_waiting))
                self._workspace.correct_future_times()
            workflow.iocache.clear()  # another run may have written files while this one waited
        workflow.dag.forcefiles.update(self._outdated_unknown_to_snakemake())

    def _outdated_unknown_to_snakemake(self) -> Iterator[str]:
        """Snakemake records the parameters in the folder in which it was started.

        That record is missing or wrong if the results were last written from another folder. The job's stamp, which is
        stored with the results, then decides. Snakemake would also accept old results if the files between them and
        the raw files are missing, as they are after a kill or when the hidden folder was deleted.
        """
        from snakemake.io import IOFile

        for job in self._plan.jobs():
            stamp, rule = stamp_of(job, self._plan, self._workspace), getattr(self._workflow.globals["rules"], job.rule)
            if stamp != self._plan.fingerprints[str(job)]:
                file = IOFile(_output(rule, job), rule=rule.rule)
                if not Path(file).exists():
                    if job == PUBLISH and self._workspace.has_results():
                        yield file
                elif self._workflow.persistence.params(file) != [repr(stamp)]:
                    yield file


def _job(rule: str, wildcards: Any) -> Job:
    return Job(rule, tuple(value for _, value in sorted(wildcards.items())))


def _output(rule: Any, job: Job, name: str | None = None) -> str:
    pattern = rule.rule.output[0] if name is None else rule.rule.output.get(name)
    return str(pattern.apply_wildcards(dict(zip(sorted(rule.rule.wildcard_names), job.wildcards, strict=True))))


def _config_file(workflow: Any, config: Mapping[str, Any]) -> Path:
    """The campaign's config: the key `campaign`, or else the file given to Snakemake, or else that of this folder."""
    from strainfit.campaign.loading import find_config

    if keys := sorted(set(workflow.config_settings.config) & set(Config.model_fields)):
        raise InputError(f"`--config {keys[0]}=...` cannot change a campaign.", "Set this key in the config file.")
    if "campaign" in config:
        return find_config(Path(str(config["campaign"])))
    files = list(dict.fromkeys(workflow.overwrite_configfiles or workflow.configfiles))
    in_files = set(config) - set(workflow.config_settings.config)
    # A file that sets `out` and no key of a campaign only says where the results go.
    if not files or ("out" in in_files and in_files.isdisjoint(Config.model_fields)):
        return find_config(Path())
    if len(files) > 1:
        raise InputError("Several config files are given.", "Name that of the campaign with `--config campaign=FILE`.")
    file = Path(files[0])  # Snakemake has made it absolute, but then moving the folder would change every input
    return find_config(file.relative_to(Path.cwd()) if file.is_relative_to(Path.cwd()) else file)


@contextmanager
def _exit_on_bad_input() -> Iterator[None]:
    try:
        yield
    except (InputError, OSError) as error:
        print(error if isinstance(error, InputError) else system_error(error), file=sys.stderr)
        raise SystemExit(BAD_INPUT) from None
