"""Opening the results that a run of this or an earlier release stored."""

import json
from pathlib import Path

from pydantic import ValidationError

from strainfit.core.errors import InputError, system_error
from strainfit.core.models import SCHEMA
from strainfit.results.model import CampaignResults

RESULTS = "results.json"


def load_results(path: Path | str) -> CampaignResults:
    """The results in a folder that `strainfit run` wrote, or in its results.json."""
    file = Path(path) / RESULTS if Path(path).is_dir() else Path(path)
    again = "Run the campaign again to write it anew."
    try:
        content = json.loads(file.read_bytes())
    except OSError as error:
        raise system_error(error) from None
    except ValueError as error:
        raise InputError(f"it is not whole JSON ({error}).", again, file) from None
    schema = content.get("schema") if isinstance(content, dict) else None
    if isinstance(schema, int) and schema > SCHEMA:
        raise InputError(f"it has format {schema}, and this release reads up to {SCHEMA}.", "Upgrade strainfit.", file)
    try:
        return CampaignResults.model_validate(content)
    except ValidationError as invalid:
        fault = invalid.errors()[0]
        place = ".".join(str(step) for step in fault["loc"]) or None
        raise InputError(f"these are not strainfit's results: {fault['msg'].lower()}.", again, file, place) from None
