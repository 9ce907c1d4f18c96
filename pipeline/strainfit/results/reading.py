"""Opening the results that a run of this or an earlier release stored."""

import json
from pathlib import Path

from pydantic import ValidationError

from strainfit.cards.reading import newer_format_error
from strainfit.core.errors import InputError, system_error
from strainfit.core.models import SCHEMA
from strainfit.results.model import CampaignResults

RESULTS = "results.json"


def load_results(path: Path | str) -> CampaignResults:
    """Load the results that a run of this or an earlier release stored.

    Parameters
    ----------
    path : Path or str
        The results folder that `strainfit run` wrote, or its file results.json.

    Returns
    -------
    CampaignResults
        `groups` has the `specimens`, the `calibrations`, the recommended constants (`verdict`) and the `cards` of each
        group. The results also hold the `config`, the `provenance` and the `warnings` of the campaign.

    Examples
    --------
    >>> import strainfit
    >>> verdict = strainfit.load_results("tests/formats/1/results.json").groups[0].verdict
    >>> verdict.criterion, round(verdict.constants["c"].value, 2)
    ('onset', -0.81)
    """
    file = Path(path) / RESULTS if Path(path).is_dir() else Path(path)
    remedy = "Run the campaign again to replace the file."
    try:
        content = json.loads(file.read_bytes())
    except OSError as error:
        raise system_error(error) from None
    except ValueError as error:
        raise InputError(f"The file is not valid JSON ({error}).", remedy, file) from None
    schema = content.get("schema") if isinstance(content, dict) else None
    if isinstance(schema, int) and schema > SCHEMA:
        raise newer_format_error(schema, file)
    try:
        return CampaignResults.model_validate(content)
    except ValidationError as invalid:
        first = invalid.errors()[0]
        place = ".".join(str(step) for step in first["loc"]) or None
        raise InputError(f"These are not strainfit results: {first['msg'].lower()}.", remedy, file, place) from None
