import json
import os
from pathlib import Path

import pytest
from click.testing import CliRunner
from hypothesis import settings

from strainfit.cli.main import cli

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """CI has every tool and all the data, so there a skip is a failure."""
    report = yield
    if report.skipped and os.environ.get("CI"):
        report.outcome = "failed"
        report.longrepr = f"must not skip in CI: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def reference_data():
    folder = os.environ.get("STRAINFIT_REFERENCE_DATA")
    if not folder or not Path(folder).is_dir():
        pytest.skip("STRAINFIT_REFERENCE_DATA does not name the folder of public test data")
    return Path(folder).resolve()


class Commands:
    """Runs `strainfit` in this process."""

    def __call__(self, *arguments, status=0):
        result = CliRunner().invoke(cli, [str(argument) for argument in arguments], catch_exceptions=False)
        assert result.exit_code == status, result.output
        return result

    def json(self, *arguments):
        answer = json.loads(self(*arguments, "--json").stdout, parse_constant=pytest.fail)
        assert answer["schema"] == 1
        return answer

    def refusal(self, *arguments):
        """The message with which bad input is turned down."""
        result = self(*arguments, status=2)
        assert result.stdout == ""
        return result.stderr


@pytest.fixture(scope="session")
def strainfit():
    return Commands()
