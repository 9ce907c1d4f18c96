import os
from pathlib import Path

import pytest

from strainfit.campaign.editing.saving import EditConflictError, read_contents, replace_contents
from strainfit.core.errors import InputError


@pytest.fixture
def before(tmp_path):
    (tmp_path / "config.yaml").write_text("config")
    (tmp_path / "specimens.csv").write_text("sheet")
    return read_contents(sorted(tmp_path.iterdir()))


def test_a_change_made_meanwhile_is_not_overwritten(tmp_path, before):
    sheet = tmp_path / "specimens.csv"
    times = sheet.stat()
    sheet.write_text("SHEET")
    os.utime(sheet, ns=(times.st_atime_ns, times.st_mtime_ns))  # the same size and the same time
    with pytest.raises(EditConflictError):
        replace_contents(before, dict.fromkeys(before, b"new"))
    assert list(read_contents(sorted(tmp_path.iterdir())).values()) == [b"config", b"SHEET"]


@pytest.mark.parametrize("locked", ["config.yaml", "specimens.csv"])
def test_a_locked_file_leaves_both_as_they_were(tmp_path, before, monkeypatch, locked):
    def replace(scratch, target):
        if target.name == locked:
            raise PermissionError(13, "Access is denied", str(scratch), None, str(target))
        os.replace(scratch, target)  # noqa: PTH105

    monkeypatch.setattr(Path, "replace", replace)
    with pytest.raises(InputError, match=rf"{locked}.*Close it"):
        replace_contents(before, dict.fromkeys(before, b"new"))
    assert read_contents(sorted(tmp_path.iterdir())) == before


def test_links_and_permissions_stay(tmp_path):
    real, link = tmp_path / "real.csv", tmp_path / "link.csv"
    real.write_text("old")
    real.chmod(0o660)
    link.symlink_to(real)
    replace_contents({link: b"old"}, {link: b"new"})
    assert (link.is_symlink(), real.read_text(), real.stat().st_mode & 0o777) == (True, "new", 0o660)
