"""The public interface as lines of text. At a release, store it: python -m tests.released.interface > VERSION.txt"""

import dataclasses
import inspect
import typing

import click
from pydantic import BaseModel

import strainfit
from strainfit.campaign.config import Config
from strainfit.cli.main import cli


def classes_in(annotation):
    if inspect.isclass(annotation) and annotation.__module__.startswith("strainfit"):
        yield annotation
    for argument in typing.get_args(annotation):
        yield from classes_in(argument)


def arguments(name, function):
    for position, parameter in enumerate(inspect.signature(function).parameters.values()):
        if parameter.kind not in (parameter.VAR_KEYWORD, parameter.VAR_POSITIONAL) and parameter.name != "self":
            place = "keyword" if parameter.kind == parameter.KEYWORD_ONLY else position
            yield f"argument {name}({parameter.name}) at {place}"
            if isinstance(parameter.default, str | int | float | None):
                yield f"default {name}({parameter.name}) = {parameter.default!r}"


def fields_of(kind):
    if issubclass(kind, BaseModel):
        kind.model_rebuild()
        return {field.alias or name: field.annotation for name, field in kind.model_fields.items()}
    return typing.get_type_hints(kind) if dataclasses.is_dataclass(kind) else {}


def attributes(path, annotation, seen):
    """Classes below the package are not public, so each goes by the first path that leads to it."""
    for kind in classes_in(annotation):
        if kind in seen:
            continue
        seen.add(kind)
        fields = fields_of(kind)
        own = {name for base in kind.__mro__ if base.__module__.startswith("strainfit") for name in vars(base)}
        names = {name for name in {*fields, *own} if not name.startswith(("_", "model_"))}
        yield f"attributes {path}: {' '.join(sorted(names))}"
        for name, inner in fields.items():
            if not name.startswith("_"):
                yield from attributes(f"{path}.{name}", inner, seen)


def python_lines():
    seen = set()
    for name in strainfit.__all__:
        yield f"name {name}"
        public = getattr(strainfit, name)
        if inspect.isclass(public):
            yield from attributes(name, public, seen)
            for method, function in inspect.getmembers(public, inspect.isroutine):
                if not method.startswith("_") and str(getattr(function, "__module__", "")).startswith("strainfit"):
                    yield from arguments(f"{name}.{method}", function)
        if callable(public) and not (inspect.isclass(public) and issubclass(public, BaseModel)):
            yield from arguments(name, public)
        if inspect.isfunction(public):
            yield from attributes(f"{name}()", typing.get_type_hints(public).get("return"), seen)


def command_lines(command, name):
    yield f"command {name}"
    for parameter in command.params:
        for flag in parameter.opts if isinstance(parameter, click.Option) else ():
            yield f"flag {name} {flag}"
            yield from (f"choice {name} {flag} {choice}" for choice in getattr(parameter.type, "choices", ()))
    if isinstance(command, click.Group):
        context = click.Context(command)
        for inner in command.list_commands(context):
            yield from command_lines(command.get_command(context, inner), f"{name} {inner}")


def config_lines(model, path="config"):
    for key, annotation in fields_of(model).items():
        yield f"key {path}.{key}"
        for inner in classes_in(annotation):
            yield from config_lines(inner, f"{path}.{key}")


def subclasses(kind):
    for inner in kind.__subclasses__():
        yield inner
        yield from subclasses(inner)


def json_lines():
    """The keys of each object that a command prints."""
    from importlib import import_module
    from pkgutil import walk_packages

    from strainfit.core.models import Answer

    for module in walk_packages(strainfit.__path__, "strainfit."):
        if module.name != "strainfit.__main__":
            import_module(module.name)
    waiting, seen = list(subclasses(Answer)), set()
    while waiting:
        if (kind := waiting.pop()) not in seen:
            seen.add(kind)
            waiting += [inner for annotation in fields_of(kind).values() for inner in classes_in(annotation)]
            yield f"json object: {' '.join(sorted(fields_of(kind)))}"


def warning_lines():
    from strainfit.core.warning_index import warning_types

    return [f"warning {code}" for code in warning_types()]


def interface():
    return sorted(
        {*python_lines(), *command_lines(cli, "strainfit"), *config_lines(Config), *json_lines(), *warning_lines()}
    )


if __name__ == "__main__":
    print(*interface(), sep="\n")
