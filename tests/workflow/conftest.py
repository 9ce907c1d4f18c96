import pytest

from tests.workflow.campaigns import copy_of, run, small_campaign


@pytest.fixture(scope="session")
def finished(tmp_path_factory):
    """A campaign with its results in `reports`, which no test may change."""
    folder = small_campaign(tmp_path_factory.mktemp("finished") / "campaign")
    run(folder, "--cores", 2)
    return folder


@pytest.fixture
def campaign(finished, tmp_path):
    return copy_of(finished, tmp_path / "campaign")
