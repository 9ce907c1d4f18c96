import errno
import re

import pytest
from hypothesis import given
from hypothesis import strategies as st

from strainfit.core.numbers import format_number
from strainfit.core.output import atomic, safe_name, write_file


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    write_file(tmp_path / "table.csv", "old")
    with pytest.raises(OSError, match=r"disk full.*table\.csv'"), atomic(tmp_path / "table.csv") as scratch:
        scratch.write_text("ne")
        raise OSError(errno.ENOSPC, "disk full")
    assert [(file.name, file.read_text()) for file in tmp_path.iterdir()] == [("table.csv", "old")]


@given(st.text(), st.text())
def test_safe_names_are_plain_and_distinct(first, second):
    assert re.fullmatch(r"[A-Za-z0-9][A-Za-z0-9_-]*", safe_name(first))
    assert (safe_name(first) == safe_name(second)) == (first == second)


@pytest.mark.parametrize(
    ("value", "text"), [(1253.44, "1253"), (212000, "212000"), (-0.09281, "-0.09281"), (9.99996, "10.00"), (None, "–")]
)
def test_numbers_keep_their_significant_figures(value, text):
    assert format_number(value) == text
