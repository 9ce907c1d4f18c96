"""A program that was written against a release keeps working. Each VERSION.txt is a release's interface."""

from pathlib import Path

import pytest

import strainfit
from tests.released.interface import interface

RELEASES = sorted(Path(__file__).parent.glob("*.txt"))


def is_kept(line, current):
    """An object may gain keys and attributes. Each other line must still be there."""
    if not line.startswith(("json ", "attributes ")):
        return line in current
    names = set(line.partition(":")[2].split())
    return any(names <= set(other.partition(":")[2].split()) for other in current if other[:4] == line[:4])


@pytest.mark.parametrize("release", RELEASES, ids=lambda path: path.stem)
def test_nothing_of_a_release_is_gone(release):
    current = set(interface())
    # InputError takes the remedy in this place, and `mend` as a keyword.
    renamed = {"argument InputError(mend) at 1": "argument InputError(remedy) at 1"}
    lines = [renamed.get(line, line) for line in release.read_text(encoding="utf-8").splitlines()]
    assert [line for line in lines if not is_kept(line, current)] == []


def test_the_remedy_of_an_error_keeps_its_released_name():
    for error in (strainfit.InputError("Wrong.", "Fix it."), strainfit.InputError("Wrong.", mend="Fix it.")):
        assert (error.mend, error.remedy, str(error)) == ("Fix it.", "Fix it.", "Wrong. Fix it.")
