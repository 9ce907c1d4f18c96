"""Validating settings that a user typed. Letter case and number style are free, but keys and types are strict."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from strainfit.core.errors import InputError, InputErrors
from strainfit.core.wording import suggestion
from strainfit.io.formats.cells import NumberStyle, is_ambiguous

Model = TypeVar("Model", bound=BaseModel)

_NUMBERS = NumberStyle(usual=".")
_REMEDIES = {
    "modulus": "Give it in MPa: steel has about 210000.",
    "reduction_of_area": "Give it as a fraction: 66 % is 0.66.",
    "format": "This release reads format 1. Install a later release to read a later format.",
}


def validate(
    model: type[Model],
    content: object,
    file: Path | str,
    place: str | None = None,
    remedy_of: Callable[[str], str | None] = lambda _key: None,
) -> Model:
    """`content` as a `model`, or an error that lists every problem in it. `remedy_of` may replace a key's remedy."""
    try:
        return model.model_validate(_normalise(content, model))
    except InputError as error:
        raise error.in_file(file, place) from None
    except ValidationError as invalid:
        errors = []
        for problem in invalid.errors():
            key = ".".join(str(step) for step in problem["loc"])
            cause, remedy = _explain(model, problem)
            where = ", ".join(filter(None, (place, key and f'key "{key}"')))
            errors.append(InputError(cause, remedy_of(key) or remedy, file, where or None))
        raise (errors[0] if len(errors) == 1 else InputErrors(errors)) from None


def _alternatives(annotation: Any) -> Iterator[Any]:
    """The plain types that an annotation allows, with unions and constraints unwrapped."""
    origin = get_origin(annotation)
    if origin is None or origin in (Literal, dict, list, tuple):
        yield annotation
    else:
        for argument in get_args(annotation):
            yield from _alternatives(argument)


def _model_in(annotation: Any) -> type[BaseModel] | None:
    return next(
        (kind for kind in _alternatives(annotation) if isinstance(kind, type) and issubclass(kind, BaseModel)), None
    )


def _field_types(annotation: Any) -> dict[str, Any]:
    """The type of each key of a section. Empty if the annotation is not a section."""
    model = _model_in(annotation)
    return {field.alias or name: field.annotation for name, field in model.model_fields.items()} if model else {}


def _item_type(annotation: Any) -> Any:
    for kind in _alternatives(annotation):
        if get_origin(kind) in (dict, list, tuple):
            return get_args(kind)[1 if get_origin(kind) is dict else 0]
    return None


def _normalise(value: Any, annotation: Any) -> Any:
    """Normalise the letter case of keys and choices, and the style of numbers, where the type is unambiguous."""
    model = _model_in(annotation)
    if value is None and ((model and annotation is model) or get_origin(annotation) is dict):
        return {}  # a section in which every line is commented out
    if isinstance(value, Mapping):
        if model:
            return _normalise_keys(value, model)
        return {str(key): _normalise(item, _item_type(annotation)) for key, item in value.items()}
    if isinstance(value, list):
        return [_normalise(item, _item_type(annotation)) for item in value]
    kinds = list(_alternatives(annotation))
    if isinstance(value, bool) and bool not in kinds and (float in kinds or int in kinds):
        return str(value)  # so that true is refused, and not read as 1
    return _normalise_text(value, kinds) if isinstance(value, str) else value


def _normalise_keys(content: Mapping[Any, Any], model: type[BaseModel]) -> dict[str, Any]:
    fields = _field_types(model)
    normalised: dict[str, Any] = {}
    for typed, value in content.items():
        alike = [name for name in fields if name.casefold() == str(typed).strip().casefold()]
        key = alike[0] if len(alike) == 1 else str(typed)
        if key in normalised:
            raise InputError(f'The key "{key}" is given twice, in different letter case.', "Remove one of them.")
        normalised[key] = _normalise(value, fields.get(key))
    return normalised


def _normalise_text(text: str, kinds: list[Any]) -> str:
    choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
    for choice in choices:
        if isinstance(choice, str) and choice.casefold() == text.strip().casefold():
            return choice
    if str in kinds or not (float in kinds or int in kinds):
        return text
    if "," in text and is_ambiguous(text.strip()):
        return text.strip()  # refused later, in a message that gives both meanings
    number = _NUMBERS.read(text)
    return text if number is None else _NUMBERS.write(number)


def _remedy_of_unknown_key(model: type[BaseModel], location: Sequence[str | int]) -> str:
    annotation: Any = model
    for step in location[:-1]:
        annotation = _field_types(annotation).get(str(step)) or _item_type(annotation)
    key, known = str(location[-1]), _field_types(annotation)
    for name, section in known.items():
        if key.casefold() in _field_types(section):
            return f'It belongs under "{name}", as in `{name}: {{{key}: ...}}`.'
    return suggestion(key, list(known))


def _explain(model: type[BaseModel], problem: Mapping[str, Any]) -> tuple[str, str]:
    """The cause and the remedy of one of pydantic's errors."""
    location, given = problem["loc"], problem["input"]
    if problem["type"] == "extra_forbidden":
        return "There is no such key.", _remedy_of_unknown_key(model, location)
    if problem["type"] == "missing":
        return "This key is required.", "Add it."
    if problem["type"] in ("model_type", "dict_type"):
        return "This must be a section.", 'Write it as indented lines of "key: value".'
    if isinstance(inner := problem.get("ctx", {}).get("error"), ValueError):
        return str(inner), ""
    if isinstance(given, str) and "," in given and is_ambiguous(given):
        remedy = f"Write {given.replace(',', '')} or {given.replace(',', '.')}."
        return f'The comma in "{given}" can mark thousands or decimals.', remedy
    if given is None:
        return "This key has no value.", "Give it a value, or remove the line."
    rule = problem["msg"].replace("Input should", "It should").replace("a valid tuple", "a list in brackets")
    remedy = _REMEDIES.get(str(location[-1]) if location else "", "Correct the value.")
    return f"The value {str(given)[:60]!r} cannot be used. {rule}.", remedy
