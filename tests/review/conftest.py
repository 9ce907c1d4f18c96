"""One review serves many tests. Its two files are its only state, so restoring them gives each test a fresh start."""

import pytest

from tests.review.client import contents, reviewing
from tests.workflow.campaigns import small_campaign


@pytest.fixture(scope="session")
def served(tmp_path_factory):
    folder = small_campaign(tmp_path_factory.mktemp("review") / "campaign")
    with reviewing(folder) as client:
        client.wait()
        yield folder, client


@pytest.fixture
def folder(served):
    """Five simulated specimens, S01 to S05. The fixture also checks that their raw files stay as they are."""
    folder, before = served[0], contents(served[0])
    yield folder
    after = contents(folder)
    for path in after.keys() - before.keys():
        path.unlink()
    for name in ("config.yaml", "specimens.csv"):
        (folder / name).write_bytes(before.pop(folder / name))
    assert before.items() <= after.items()


@pytest.fixture
def client(served, folder):
    served[1].wait()
    return served[1]
