"""A validated campaign: groups of specimens, each with the settings that apply to it."""

from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from strainfit.campaign.config import Config, GroupSettings
from strainfit.core.models import Notice, Result
from strainfit.io.formats.archive import real_file
from strainfit.io.settings import ReadingSettings
from strainfit.model.manual import ManualChanges, ManualLife
from strainfit.model.observation import Observation

TestKind = Literal["fatigue", "step", "tensile"]


class SpecimenDescription(Result):
    """What the sheet says about a test only for the report. No life and no constant depends on it."""

    test_date: str | None = None
    machine: str | None = None
    fracture_location: str | None = None
    waveform: str | None = None
    frequency: float | None = None
    strain_ratio: float | None = None
    stress_ratio: float | None = None
    section_in_sheet: bool = False
    gauge_length_in_sheet: bool = False


class Specimen(Result):
    """A row of the specimen sheet: machine files, or `reported` results and no files.

    `files` are relative to the config's folder, and may lead through a zip archive. `criterion` is the failure
    criterion of a reported life.
    """

    name: str
    test: TestKind = "fatigue"
    files: list[str] = []
    reading: ReadingSettings = ReadingSettings()
    strain_amplitude: float | None = None
    modulus: float | None = None
    fracture_area: float | None = None
    temperature: float | None = None
    strain_rate: float | None = None
    reported: Observation | None = None
    criterion: str | None = None
    runout: bool = False
    excluded: bool = False
    life_by_hand: int | None = None
    lives_by_hand: dict[str, ManualLife] = {}
    fracture_by_hand: int | Literal["end"] | None = None
    reason: str | None = None
    note: str | None = None
    description: SpecimenDescription = SpecimenDescription()

    @property
    def manual_changes(self) -> ManualChanges:
        return ManualChanges(
            fracture=self.fracture_by_hand,
            life=self.life_by_hand,
            runout=self.runout,
            lives=self.lives_by_hand,
            reason=self.reason,
        )


class Group(Result):
    """`settings` are complete: the campaign's, overlaid with the group's own."""

    name: str
    settings: GroupSettings
    specimens: list[Specimen]


@dataclass(frozen=True)
class Campaign:
    path: Path
    config: Config
    groups: list[Group]
    notices: list[Notice]

    @property
    def folder(self) -> Path:
        return self.path.parent

    @property
    def specimens(self) -> list[Specimen]:
        return [specimen for group in self.groups for specimen in group.specimens]

    def raw_files(self, specimen: Specimen) -> list[str]:
        """The specimen's files on the disk, relative to `folder`. A zip archive stands for the files within it."""
        names = []
        for name in specimen.files:
            path = self.folder / name
            names.append(name.removesuffix(f"/{path.relative_to(real_file(path)).as_posix()}"))
        return list(dict.fromkeys(names))

    def input_files(self) -> list[str]:
        """Every file that the results depend on, relative to `folder`."""
        records = [name for specimen in self.specimens for name in self.raw_files(specimen)]
        assessed = [name for group in self.groups for name in group.settings.assessment.files()]
        names = [self.path.name, self.config.specimens, *records, *assessed, *self.config.report.files()]
        return list(dict.fromkeys(names))
