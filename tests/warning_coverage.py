"""`pytest --every-warning` fails unless the tests trigger every warning of the catalogue, in their own process."""

import pytest

from strainfit.core.warning_index import warning_types
from strainfit.core.warning_type import WarningType

TRIGGERED = set()


def pytest_addoption(parser):
    parser.addoption("--every-warning", action="store_true", help="Fail if a warning code is never triggered.")


def pytest_configure():
    original = WarningType.notice

    def notice(self, *arguments, **options):
        TRIGGERED.add(self.code)
        return original(self, *arguments, **options)

    WarningType.notice = notice


@pytest.hookimpl(optionalhook=True)
def pytest_testnodedown(node):
    TRIGGERED.update(getattr(node, "workeroutput", {}).get("triggered", []))


def untriggered(config):
    return sorted(warning_types().keys() - TRIGGERED) if config.getoption("--every-warning") else []


def pytest_sessionfinish(session):
    if hasattr(session.config, "workeroutput"):
        session.config.workeroutput["triggered"] = sorted(TRIGGERED)
    elif untriggered(session.config) and session.exitstatus == pytest.ExitCode.OK:
        session.exitstatus = pytest.ExitCode.TESTS_FAILED


def pytest_terminal_summary(terminalreporter, config):
    if codes := untriggered(config):
        terminalreporter.write_line(f"No test triggers these warnings: {', '.join(codes)}", red=True)
