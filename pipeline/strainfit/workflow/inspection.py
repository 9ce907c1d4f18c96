"""How each file of a campaign will be read, from its header and first rows alone."""

from pathlib import Path

from strainfit.campaign.model import Campaign, Specimen
from strainfit.core.catalogue.reduction import NO_STRAIN_AMPLITUDE
from strainfit.core.errors import InputError
from strainfit.core.models import Answer, Notice, Result
from strainfit.io.records.opening import open_test
from strainfit.io.settings import ReadingSettings


class FileReading(Result):
    path: str
    reading: dict[str, str]


class SpecimenReading(Result):
    """`error` says why the files cannot be read. The error of an `excluded` specimen does not stop a run."""

    name: str
    group: str | None = None
    test: str | None = None
    excluded: bool = False
    files: list[FileReading] = []
    warnings: list[Notice] = []
    error: str | None = None


class Inspection(Answer):
    ok: bool
    specimens: list[SpecimenReading]


def inspect_campaign(campaign: Campaign) -> Inspection:
    readings = [
        _inspect(specimen, campaign.folder).model_copy(update={"group": group.name, "test": specimen.test})
        for group in campaign.groups
        for specimen in group.specimens
    ]
    ok = not any(reading.error and not reading.excluded for reading in readings)
    return Inspection(ok=ok, specimens=readings, warnings=campaign.notices)


def inspect_file(path: Path, reading: ReadingSettings) -> Inspection:
    found = _inspect(Specimen(name=path.name, files=[str(path)], reading=reading), Path())
    return Inspection(ok=found.error is None, specimens=[found])


def _inspect(specimen: Specimen, folder: Path) -> SpecimenReading:
    outline = SpecimenReading(name=specimen.name, excluded=specimen.excluded)
    if not specimen.files:
        return outline
    try:
        test = open_test([folder / name for name in specimen.files], specimen.reading)
        if specimen.test == "tensile":
            test.sources[0].require_strain()
    except InputError as error:
        return outline.model_copy(update={"error": str(error)})
    files = [FileReading(path=str(source.path), reading=dict(source.explanation())) for source in test.sources]
    warnings = list(test.notices)
    if specimen.strain_amplitude is None and not any(source.has_strain for source in test.sources):
        warnings.append(
            NO_STRAIN_AMPLITUDE.notice(
                "No file has a strain channel, so only lives and stresses can be found. "
                "Give the strain amplitude in the column `strain_amplitude` of the specimen sheet."
            )
        )
    return outline.model_copy(update={"files": files, "warnings": warnings})
