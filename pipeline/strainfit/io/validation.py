"""Typed settings into their models: forgiving about how a thing is spelt, strict about what it is."""

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any, Literal, TypeVar, get_args, get_origin

from pydantic import BaseModel, ValidationError

from strainfit.core.errors import InputError, InputErrors
from strainfit.core.wording import suggestion
from strainfit.io.formats.cells import NumberStyle, may_be_either

Model = TypeVar("Model", bound=BaseModel)

_NUMBERS = NumberStyle(usual=".")
_REMEDIES = {
    "modulus": "Give it in MPa: steel has about 210000.",
    "reduction_of_area": "Give it as a fraction: 66 % is 0.66.",
    "format": "This release reads format 1; a later format needs a later release.",
}


def validate(model: type[Model], content: object, file: Path | str, place: str | None = None) -> Model:
    """`content` as a `model`, or an error that names every fault in it."""
    try:
        return model.model_validate(_respell(content, model))
    except InputError as error:
        raise error.in_file(file, place) from None
    except ValidationError as invalid:
        errors = [_explain(model, fault, place).in_file(file) for fault in invalid.errors()]
        raise (errors[0] if len(errors) == 1 else InputErrors(errors)) from None


def _alternatives(annotation: Any) -> Iterator[Any]:
    """The plain types that an annotation admits, with unions and constraints unwrapped."""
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


def _item_type(annotation: Any) -> Any:
    for kind in _alternatives(annotation):
        if get_origin(kind) in (dict, list, tuple):
            return get_args(kind)[1 if get_origin(kind) is dict else 0]
    return None


def _respell(value: Any, annotation: Any) -> Any:
    """Undo letter case in keys and choices, and local number styles, wherever the type leaves no doubt."""
    model = _model_in(annotation)
    if model and value is None and annotation is model:
        return {}  # a section whose every line is commented out
    if value is None and get_origin(annotation) is dict:
        return {}
    if isinstance(value, Mapping):
        if model:
            return _respell_keys(value, model)
        return {str(key): _respell(item, _item_type(annotation)) for key, item in value.items()}
    if isinstance(value, list):
        return [_respell(item, _item_type(annotation)) for item in value]
    kinds = list(_alternatives(annotation))
    if isinstance(value, bool) and bool not in kinds and (float in kinds or int in kinds):
        return str(value)  # or "yes" would pass for 1
    return _respell_text(value, kinds) if isinstance(value, str) else value


def _respell_keys(content: Mapping[Any, Any], model: type[BaseModel]) -> dict[str, Any]:
    fields = {field.alias or name: field.annotation for name, field in model.model_fields.items()}
    respelt: dict[str, Any] = {}
    for typed, value in content.items():
        alike = [name for name in fields if name.casefold() == str(typed).strip().casefold()]
        key = alike[0] if len(alike) == 1 else str(typed)
        if key in respelt:
            raise InputError(f'the key "{key}" is given twice, in different letter case.', "Remove one of them.")
        respelt[key] = _respell(value, fields.get(key))
    return respelt


def _respell_text(text: str, kinds: list[Any]) -> str:
    choices = [choice for kind in kinds if get_origin(kind) is Literal for choice in get_args(kind)]
    for choice in choices:
        if isinstance(choice, str) and choice.casefold() == text.strip().casefold():
            return choice
    if str in kinds or not (float in kinds or int in kinds):
        return text
    if "," in text and may_be_either(text.strip()):
        return text.strip()  # refused, with both readings
    number = _NUMBERS.read(text)
    return text if number is None else _NUMBERS.write(number)


def _remedy_of_unknown_key(model: type[BaseModel], location: Sequence[str | int]) -> str:
    annotation: Any = model
    for step in location[:-1]:
        section = _model_in(annotation)
        known = section.model_fields if section else {}
        annotation = known[str(step)].annotation if step in known else _item_type(annotation)
    section = _model_in(annotation)
    beside = {field.alias or name: field for name, field in section.model_fields.items()} if section else {}
    key = str(location[-1])
    for name, field in beside.items():
        if (inner := _model_in(field.annotation)) and key.casefold() in inner.model_fields:
            return f'It belongs under "{name}", as in `{name}: {{{key}: ...}}`.'
    return suggestion(key, list(beside))


def _explain(model: type[BaseModel], fault: Mapping[str, Any], place: str | None) -> InputError:
    location, given = fault["loc"], fault["input"]
    key = ".".join(str(step) for step in location)
    where = ", ".join(part for part in (place, f'key "{key}"' if key else None) if part) or None
    if fault["type"] == "extra_forbidden":
        return InputError("there is no such key.", _remedy_of_unknown_key(model, location), place=where)
    if fault["type"] == "missing":
        return InputError("this key is required.", "Add it.", place=where)
    if fault["type"] in ("model_type", "dict_type"):
        return InputError("this must be a section.", 'Write it as indented lines of "key: value".', place=where)
    if isinstance(inner := fault.get("ctx", {}).get("error"), ValueError):
        return InputError(str(inner), place=where)
    if isinstance(given, str) and "," in given and may_be_either(given):
        remedy = f"Write {given.replace(',', '')} or {given.replace(',', '.')}."
        return InputError(f'the comma in "{given}" may mark thousands or decimals.', remedy, place=where)
    if given is None:
        return InputError("this key has no value.", "Give it one, or remove the line.", place=where)
    demand = fault["msg"].replace("Input should", "it should").replace("a valid tuple", "a list in brackets")
    remedy = _REMEDIES.get(str(location[-1]) if location else "", "Correct the value.")
    return InputError(f"{str(given)[:60]!r} cannot be used: {demand}.", remedy, place=where)
