"""The checks of a campaign that depend on later stages. They all run before any job starts."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

from strainfit.campaign.loading import load_campaign, missing_path_error
from strainfit.campaign.model import Campaign
from strainfit.cards.formats.registry import FORMATS
from strainfit.core.errors import InputError, raise_all
from strainfit.core.wording import suggestion
from strainfit.model.observation import REPORTED
from strainfit.reduction.criteria.registry import criterion
from strainfit.report.logo import logo_png


def open_campaign(path: Path, skip_bad: bool = False) -> Campaign:
    campaign = load_campaign(path)
    check_campaign(campaign)
    if skip_bad:
        return replace(campaign, config=campaign.config.model_copy(update={"skip_bad_specimens": True}))
    return campaign


def check_campaign(campaign: Campaign) -> None:
    raise_all([*_unknown_criteria(campaign), *_unknown_names(campaign), *_unusable_attachments(campaign)])


def _unknown_criteria(campaign: Campaign) -> Iterator[InputError]:
    config, sheet = campaign.config, campaign.folder / campaign.config.specimens
    named = [(name, campaign.path, 'key "reduction.criteria"') for name in config.reduction.criteria]
    named += [(s.criterion, sheet, f'specimen "{s.name}"') for s in campaign.specimens if s.criterion]
    for name, file, place in named:
        try:
            criterion(name)
        except InputError as error:
            yield error.in_file(file, place)
    known = list(dict.fromkeys([*(name for name, _, _ in named), REPORTED]))
    for wanted in dict.fromkeys(group.settings.calibration.criterion for group in campaign.groups):
        if wanted and wanted not in known:
            cause = f'The criterion "{wanted}" is not listed under `reduction.criteria`.'
            yield InputError(cause, suggestion(wanted, known), campaign.path, 'key "calibration.criterion"')


def _unknown_names(campaign: Campaign) -> list[InputError]:
    return [
        InputError(f'There is no {kind} "{name}".', suggestion(name, known), campaign.path, f'key "{key}"')
        for key, kind, names, known in (
            ("assessment.groups", "group", campaign.config.assessment.groups, [each.name for each in campaign.groups]),
            ("cards.formats", "format", campaign.config.cards.formats, list(FORMATS)),
        )
        for name in names or ()
        if name not in known
    ]


def _unusable_attachments(campaign: Campaign) -> Iterator[InputError]:
    named = {name: "assessment" for group in campaign.groups for name in group.settings.assessment.files()}
    named |= dict.fromkeys(campaign.config.report.files(), "report.logo")
    for name, key in named.items():
        if not (campaign.folder / name).is_file():
            yield missing_path_error("file", campaign.folder / name, campaign.path, key)
        elif key == "report.logo":
            try:
                logo_png(campaign.folder / name)
            except InputError as error:
                yield error
