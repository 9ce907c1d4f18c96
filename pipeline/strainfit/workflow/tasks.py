"""What the jobs of a run are asked to do."""

import hashlib
from collections.abc import Mapping
from pathlib import Path
from typing import NamedTuple, Self

from strainfit.campaign.config import Config
from strainfit.campaign.model import Group, Specimen, TestKind
from strainfit.core.models import Notice, Result
from strainfit.core.output import safe_name
from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.model import Reduction
from strainfit.reduction.tensile.model import Tensile
from strainfit.results.provenance import InputFile, Provenance
from strainfit.workflow.fingerprints import REDUCING, code_digest, digest

# Windows limits a path to 260 characters, and Snakemake's records of a file have a longer name than the file.
MAX_KEY_LENGTH = 20
_DIGITS = 6


def key_of(name: str) -> str:
    """The name of a specimen or a group in wildcards and in the paths of the workspace."""
    key = safe_name(name)
    if len(key) <= MAX_KEY_LENGTH:
        return key
    return f"{key[: MAX_KEY_LENGTH - _DIGITS - 1]}-{hashlib.sha256(key.encode()).hexdigest()[:_DIGITS]}"


class Job(NamedTuple):
    """A rule and the values of its wildcards, in the alphabetical order of their names."""

    rule: str
    wildcards: tuple[str, ...] = ()

    @classmethod
    def named(cls, name: str) -> Self:
        rule, *wildcards = name.split(".")
        return cls(rule, tuple(wildcards))

    def __str__(self) -> str:
        return ".".join([self.rule, *self.wildcards])


PUBLISH = Job("publish")


class SpecimenTask(Result):
    """All that the outcome of a specimen depends on. `files` are read, and `inputs` are the files on the disk."""

    test: TestKind
    files: list[str]
    inputs: list[InputFile]
    reading: ReadingSettings
    reduction: ReductionSettings | None = None
    modulus: float | None = None
    strain_amplitude: float | None = None
    fracture_area: float | None = None

    def job(self, name: str) -> Job:
        return Job("evaluate_tensile_test" if self.test == "tensile" else "reduce_specimen", (key_of(name),))

    def fingerprint(self) -> str:
        return digest(code_digest(REDUCING), self)


def specimen_task(specimen: Specimen, reduction: ReductionSettings, files: Mapping[str, InputFile]) -> SpecimenTask:
    """`files` has the hashes of the campaign's files. Changes by hand are applied later, so they are no part of it."""
    inputs = [files[name] for name in dict.fromkeys(_on_disk(name, files) for name in specimen.files)]
    task = SpecimenTask(test=specimen.test, files=specimen.files, inputs=inputs, reading=specimen.reading)
    if specimen.test == "tensile":
        return task.model_copy(update={"fracture_area": specimen.fracture_area})
    given = specimen.model_dump(include={"modulus", "strain_amplitude"})
    return task.model_copy(update={"reduction": reduction, **given})


def _on_disk(name: str, files: Mapping[str, InputFile]) -> str:
    """The file itself, or the archive that holds it."""
    return name if name in files else next(archive for archive in files if name.startswith(f"{archive}/"))


class Outcome(Result):
    """What a specimen's job found, or the `failure` that says why its files cannot be used.

    `field` is the column of the specimen sheet that would fix the failure, if one is known.
    """

    reduction: Reduction | None = None
    tensile: Tensile | None = None
    failure: str | None = None
    field: str | None = None


class JobPlan(Result):
    """One run. `groups` and `specimens` are stored by their keys, and `fingerprints` by the name of each job.

    `drawing_code` is the hash of the code and the libraries that draw the figures.
    """

    config_file: Path
    config: Config
    groups: dict[str, Group]
    specimens: dict[str, SpecimenTask]
    provenance: Provenance
    warnings: list[Notice]
    fingerprints: dict[str, str]
    drawing_code: str

    def jobs(self, rule: str | None = None, group: str | None = None) -> list[Job]:
        """The jobs of one rule or of all. With `group`, only those for that group or for its specimens."""
        jobs = [job for job in map(Job.named, self.fingerprints) if rule in (None, job.rule)]
        if group is None:
            return jobs
        own = {
            self.specimens[key_of(specimen.name)].job(specimen.name)
            for specimen in self.groups[group].specimens
            if specimen.files
        }
        of_specimens = {task.job(key).rule for key, task in self.specimens.items()}
        return [job for job in jobs if (job in own if job.rule in of_specimens else job.wildcards[:1] == (group,))]
