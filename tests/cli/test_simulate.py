from inspect import signature

from strainfit.cli.simulate import command
from strainfit.simulation.campaign import write_campaign


def test_the_defaults_in_the_help_are_those_of_the_simulator():
    _folder, *settings = signature(write_campaign).parameters.values()
    defaults = {option.name: option.default for option in command.params}
    assert settings and all(defaults[setting.name] == setting.default for setting in settings)
