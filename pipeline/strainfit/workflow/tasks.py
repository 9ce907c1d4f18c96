"""What each job is asked to do.

A task holds everything that its outcome depends on, and a job is named by the hash of its task. An outcome that
exists is therefore up to date, even if the file times have changed or the folder has been moved.
"""

import hashlib
from pathlib import Path

from strainfit.campaign.config import Config
from strainfit.campaign.model import Group, TestKind
from strainfit.core.models import Notice, Result
from strainfit.core.output import safe_name
from strainfit.io.settings import ReadingSettings
from strainfit.model.settings.cards import ChabocheSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.reduction.model import Reduction
from strainfit.reduction.tensile.model import Tensile
from strainfit.results.provenance import InputFile, Provenance


class Task(Result):
    code: str

    def job(self, name: str) -> str:
        return f"{safe_name(name)}-{hashlib.sha256(self.model_dump_json().encode()).hexdigest()[:16]}"


class SpecimenTask(Task):
    test: TestKind
    files: list[InputFile]
    reading: ReadingSettings
    reduction: ReductionSettings | None = None
    modulus: float | None = None
    strain_amplitude: float | None = None
    life_by_hand: int | None = None
    fracture_area: float | None = None


class Outcome(Result):
    """What a specimen's job found, or the `failure` that says why its files cannot be used."""

    reduction: Reduction | None = None
    tensile: Tensile | None = None
    failure: str | None = None


class GroupTask(Task):
    """`jobs` names the job of each specimen that has files."""

    group: Group
    jobs: dict[str, str]
    seed: int


class ChabocheTask(Task):
    group_job: str
    settings: ChabocheSettings


class ResultsTask(Task):
    """`groups` maps each group's job to its Chaboche job, if it has one."""

    config: Config
    groups: dict[str, str | None]
    provenance: Provenance
    warnings: list[Notice]


class JobPlan(Result):
    """The jobs of one run: `groups` maps each group's job to its specimens' jobs, and `chaboche` to a group's job."""

    config: Path
    groups: dict[str, list[str]]
    chaboche: dict[str, str]
    results: str

    @property
    def specimens(self) -> list[str]:
        return [job for jobs in self.groups.values() for job in jobs]

    @property
    def jobs(self) -> list[str]:
        return [*self.specimens, *self.groups, *self.chaboche, self.results]
