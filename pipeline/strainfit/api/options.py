"""Keyword arguments that have the names of the keys of config.yaml."""

from collections.abc import Callable, Mapping
from functools import wraps
from inspect import signature
from typing import Any, ParamSpec, TypeVar

from strainfit.core.errors import InputError
from strainfit.core.models import Settings
from strainfit.core.wording import suggestion
from strainfit.io.validation import validate

Arguments = ParamSpec("Arguments")
Returned = TypeVar("Returned")

_PLACE = "the arguments"


def suggests_options(function: Callable[Arguments, Returned]) -> Callable[Arguments, Returned]:
    """Make a mistyped keyword raise an InputError with a suggestion, instead of a TypeError."""
    known = [name for name, each in signature(function).parameters.items() if each.kind != each.VAR_POSITIONAL]

    @wraps(function)
    def checked(*arguments: Arguments.args, **options: Arguments.kwargs) -> Returned:
        if unknown := [key for key in options if key not in known]:
            raise InputError(f'There is no option "{unknown[0]}".', suggestion(unknown[0], known), _PLACE)
        return function(*arguments, **options)

    return checked


def settings_from(arguments: Mapping[str, Any], *models: type[Settings]) -> list[Any]:
    """Validate each of `models` from the arguments that have the names of its fields. None selects the default."""
    return [
        validate(model, {key: arguments[key] for key in model.model_fields if arguments.get(key) is not None}, _PLACE)
        for model in models
    ]
