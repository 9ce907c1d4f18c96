"""The quick ways of reading a small text file give what the careful ways give."""

from itertools import product

import pytest

from strainfit.core.errors import InputError
from strainfit.io.formats.cells import NumberStyle
from strainfit.io.records.advice import Advisor
from strainfit.io.records.opening import open_machine_file
from strainfit.io.settings import ReadingSettings


def test_a_whole_column_is_read_like_its_cells_or_not_at_all():
    cells = ["12", "-0.5", "1.234", "1,234", "1e3", "", "1\n2", "nan", "1_0", "5%"]
    for decimal, given, column in product([None, ".", ","], [False, True], product(cells, repeat=2)):
        style = NumberStyle(decimal, given=given and bool(decimal))
        numbers = style.read_plain(column)
        assert numbers is None or numbers == [style.read(cell) for cell in column]
    assert NumberStyle(".").read_plain(["12", "-0.5"]) == [12, -0.5]
    assert NumberStyle(",").read_plain(["12", "1.234"]) is None


def test_a_strain_column_is_suggested_only_when_the_strain_is_needed(tmp_path, monkeypatch):
    path = tmp_path / "peaks.csv"
    rows = "".join(f"{cycle},400,-400,0.{5 + cycle % 2}\n" for cycle in range(1, 40))
    path.write_text(f"Cycle,Max stress (MPa),Min stress (MPa),Ch4 (%)\n{rows}", encoding="utf-8")
    with monkeypatch.context() as patch:
        patch.delattr(Advisor, "remedy")
        source = open_machine_file(path, ReadingSettings())
    with pytest.raises(InputError, match=r"peak_strain=Ch4"):
        source.require_strain()
