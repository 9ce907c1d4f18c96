"""New results replace the earlier ones completely or not at all, and the folder's limits are explained."""

import errno
import os
import sys

import pytest

from strainfit.core.errors import InputError
from strainfit.workflow import folder
from strainfit.workflow.folder import Workspace, longest_path, refuse_long_paths
from strainfit.workflow.publish import replace_results

OLD = {"report.pdf": "old", "tables.xlsx": "old", "constants.csv": "same", "cards/withdrawn.inp": "old"}
NEW = {"report.pdf": "new", "tables.xlsx": "new", "constants.csv": "same", "cards/added.inp": "new"}


def publish(work, texts):
    sources = {name: work.path / f"source{number}" for number, name in enumerate(texts)}
    for name, path in sources.items():
        path.write_text(texts[name])
    replace_results(work, sources, work.out.parent / "config.yaml")


def contents(work):
    files = [path for path in work.out.rglob("*.*") if ".work" not in path.parts]
    return {path.relative_to(work.out).as_posix(): path.read_text() for path in files}


@pytest.fixture
def work(tmp_path):
    work = Workspace.of(tmp_path / "reports")
    work.path.mkdir(parents=True)
    publish(work, OLD)
    return work


def fail_renames(monkeypatch, fails, number=errno.EACCES):
    replace = os.replace

    def guarded(source, target):
        if fails(source, target):
            raise OSError(number, os.strerror(number), str(source))
        replace(source, target)

    monkeypatch.setattr(os, "replace", guarded)


@pytest.mark.parametrize("number", [errno.EACCES, errno.EBUSY])
@pytest.mark.parametrize("names", [["report.pdf", "tables.xlsx"], ["cards/withdrawn.inp"], ["manifest.json"]])
def test_open_files_are_all_named_and_the_earlier_results_stay_whole(work, monkeypatch, names, number):
    before, held = contents(work), {work.out / name for name in names}
    with monkeypatch.context() as windows:
        fail_renames(windows, lambda *paths: held.intersection(paths), number)
        with pytest.raises(InputError, match=f"{', '.join(names)}.*Close them"):
            publish(work, NEW)
    assert contents(work) == before
    publish(work, NEW)
    assert contents(work) == NEW | {"manifest.json": contents(work)["manifest.json"]}


def test_an_open_file_that_does_not_change_is_no_obstacle(work, monkeypatch):
    fail_renames(monkeypatch, lambda *paths: work.out / "constants.csv" in paths)
    publish(work, NEW)
    assert contents(work)["report.pdf"] == "new"


@pytest.mark.parametrize("step", range(11))
def test_a_fault_at_any_step_leaves_the_earlier_results(work, monkeypatch, step):
    before, steps = contents(work), iter(range(100))
    fail_renames(monkeypatch, lambda *_: next(steps) == step, errno.EIO)
    with pytest.raises(OSError, match=os.strerror(errno.EIO)):
        publish(work, NEW)
    assert contents(work) == before


def test_a_users_own_file_is_not_replaced(work):
    (work.out / "cards" / "added.inp").write_text("mine")
    before = contents(work)
    with pytest.raises(InputError, match=r"cards/added\.inp"):
        publish(work, NEW)
    assert contents(work) == before


@pytest.mark.skipif(sys.platform == "win32", reason="needs fcntl")
@pytest.mark.parametrize("number", [errno.ENOLCK, errno.ENOSYS, errno.EOPNOTSUPP])
def test_a_file_system_without_locks_is_named_as_the_cause(finished, tmp_path, strainfit, monkeypatch, number):
    def refuse(*_):
        raise OSError(number, os.strerror(number))

    monkeypatch.setattr("fcntl.flock", refuse)
    assert "does not support file locks" in strainfit.refusal("run", finished, "--out", tmp_path)


def test_a_path_that_is_too_long_for_windows_is_refused_before_the_run(finished, tmp_path, monkeypatch):
    out = finished / "reports"
    needed = longest_path(["30CrNiMo8"], ["S01"])
    assert needed - 10 < max(len(str(path)) - len(str(out)) for path in out.rglob("*")) <= needed < 100
    monkeypatch.setattr(folder, "_allows_long_paths", lambda: False)
    longest = tmp_path / ("x" * (259 - needed - len(str(tmp_path.resolve())) - 1))
    refuse_long_paths(longest, needed)
    with pytest.raises(InputError, match="too long"):
        refuse_long_paths(longest, needed + 1)
