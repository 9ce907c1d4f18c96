"""The model of config.yaml."""

from typing import Literal, TypeVar

from pydantic import NonNegativeInt, PositiveFloat

from strainfit.core.models import Settings
from strainfit.io.settings import ReadingSettings
from strainfit.model.material import Material
from strainfit.model.settings.assessment import AssessmentSettings
from strainfit.model.settings.calibration import CalibrationSettings
from strainfit.model.settings.cards import CardSettings, ChabocheSettings
from strainfit.model.settings.reduction import ReductionSettings
from strainfit.model.settings.report import ReportSettings

Section = TypeVar("Section", bound=Settings)
_CROSS_SECTION_KEYS = frozenset({"area", "diameter", "width", "thickness"})


class GroupSettings(Settings):
    """One material at one temperature (°C) and strain rate (1/s). Its sections override the campaign's, key by key."""

    temperature: float | None = None
    strain_rate: PositiveFloat | None = None
    material: Material = Material()
    reading: ReadingSettings = ReadingSettings()
    calibration: CalibrationSettings = CalibrationSettings()
    assessment: AssessmentSettings = AssessmentSettings()


class Config(Settings):
    """`specimens` and `raw_data` are relative to this file, and the sheet's files to `raw_data`."""

    format: Literal[1] = 1
    title: str = "Fatigue campaign"
    simulated: bool = False
    specimens: str = "specimens.csv"
    raw_data: str = "."
    seed: NonNegativeInt = 0
    skip_bad_specimens: bool = False
    material: Material = Material()
    groups: dict[str, GroupSettings] = {}
    reading: ReadingSettings = ReadingSettings()
    reduction: ReductionSettings = ReductionSettings()
    calibration: CalibrationSettings = CalibrationSettings()
    chaboche: ChabocheSettings = ChabocheSettings()
    cards: CardSettings = CardSettings()
    assessment: AssessmentSettings = AssessmentSettings()
    report: ReportSettings = ReportSettings()


def overlay(base: Section, changes: Section) -> Section:
    """`base` with the keys that `changes` sets. A cross-section is replaced as a whole, not key by key."""
    update = {key: getattr(changes, key) for key in changes.model_fields_set}
    if isinstance(base, ReadingSettings):
        if _CROSS_SECTION_KEYS & update.keys():
            update = dict.fromkeys(_CROSS_SECTION_KEYS) | update
        update |= {key: getattr(base, key) | update[key] for key in ("columns", "units") if key in update}
    return base.model_copy(update=update)
