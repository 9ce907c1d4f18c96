"""The help of every command is complete, and its examples are valid."""

import shlex

import click
import pytest

from strainfit.cli.main import cli


def walk(command=cli, path="strainfit"):
    yield path, command
    if isinstance(command, click.Group):
        context = click.Context(command)
        for name in command.list_commands(context):
            yield from walk(command.get_command(context, name), f"{path} {name}")


COMMANDS = dict(walk())


def is_sentence(text):
    return bool(text) and text[0].isupper() and text.endswith(".")


@pytest.mark.parametrize("path", COMMANDS)
def test_the_help_of_every_option_is_a_complete_statement(path):
    options = [each for each in COMMANDS[path].params if isinstance(each, click.Option)]
    assert {option.opts[0]: option.help for option in options if not is_sentence(option.help)} == {}


@pytest.mark.parametrize("path", COMMANDS)
def test_the_description_names_every_argument(path):
    command = COMMANDS[path]
    names = [each.human_readable_name for each in command.params if isinstance(each, click.Argument)]
    assert command.help and [name for name in names if name.strip("[].") not in command.help] == []


@pytest.mark.parametrize("path", [path for path, command in COMMANDS.items() if not isinstance(command, click.Group)])
def test_every_command_has_an_example_whose_options_are_valid(path):
    command = COMMANDS[path]
    lines = [line.strip() for line in f"{command.help}\n{command.epilog}".replace("\\\n", " ").splitlines()]
    examples = [line.removeprefix(path) for line in lines if line.startswith(path)]
    assert examples
    for example in examples:
        command.make_context(path, shlex.split(example.partition(" > ")[0]))
