"""Keyword arguments that are named as in config.yaml."""

from collections.abc import Mapping
from typing import Any

from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.core.wording import suggestion
from strainfit.io.validation import validate

_PLACE = "the arguments"


def sections(options: Mapping[str, Any], *models: type[Settings]) -> list[Any]:
    """One validated model for each of `models`, from the options that it has a key for."""
    known = [key for model in models for key in model.model_fields]
    for key in options:
        if key not in known:
            raise InputError(f'there is no option "{key}".', suggestion(key, known), _PLACE)
    given = {key: value for key, value in options.items() if value is not None}
    return [validate(model, {k: v for k, v in given.items() if k in model.model_fields}, _PLACE) for model in models]
