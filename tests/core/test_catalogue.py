"""The catalogue of warnings is complete, and is the only source of warnings."""

import ast
import re
from collections import Counter

import pytest

from docs.make_warnings_page import PAGE, page
from strainfit.core.catalogue.tables import FOOTNOTE
from strainfit.core.models import Notice
from strainfit.core.warning_index import explain, topics, warning_types
from tests.workflow.campaigns import ROOT

PACKAGE = ROOT / "pipeline" / "strainfit"


def nodes(paths):
    return [(path, node) for path in paths for node in ast.walk(ast.parse(path.read_text(encoding="utf-8")))]


def test_each_code_has_one_entry():
    counts = Counter(entry.code for entries in topics().values() for entry in entries)
    assert [code for code, count in counts.items() if count > 1] == []


def test_each_entry_is_written_in_sentences_with_its_thresholds_filled_in():
    for entry in map(explain, warning_types()):
        for text in (entry.meaning, entry.threshold, entry.remedy):
            assert re.fullmatch(r"\S.{10,}[.?][\")]?", text), entry.code
            assert not re.search(r"\{\w+\.\w", text), entry.code


def test_a_threshold_is_quoted_from_the_code(monkeypatch):
    assert "80 % of the maximum" in explain("valleys_unsigned").threshold
    monkeypatch.setattr("strainfit.io.tables.data_checks.MAX_USUAL_RATIO", 0.65)
    assert "65 % of the maximum" in explain("valleys_unsigned").threshold


def test_a_warning_can_only_be_raised_through_the_catalogue():
    calls = {
        (node.func.id, path.relative_to(PACKAGE).as_posix())
        for path, node in nodes(PACKAGE.rglob("*.py"))
        if isinstance(node, ast.Call) and getattr(node.func, "id", "") in ("Notice", "WarningType")
    }
    outside = {(name, path) for name, path in calls if name == "Notice" or not path.startswith("core/catalogue/")}
    assert outside == {("Notice", "core/warning_type.py")}


def test_a_severity_that_the_catalogue_does_not_list_cannot_be_raised():
    with pytest.raises(ValueError, match="critical"):
        FOOTNOTE.notice("Line 4 is a footnote.", "critical")


def test_a_stored_warning_opens_even_if_its_code_is_not_known():
    assert Notice.model_validate({"code": "of_a_later_release", "message": "Text."}).code == "of_a_later_release"


def test_a_test_names_each_code():
    """`pytest --every-warning` checks the other half: that each code is really raised."""
    constants = (node.value for _, node in nodes((ROOT / "tests").rglob("*.py")) if isinstance(node, ast.Constant))
    named = {word for text in constants if isinstance(text, str) for word in re.findall(r"\w+", text)}
    assert sorted(warning_types().keys() - named) == []


def test_the_manuals_list_is_up_to_date():
    assert PAGE.read_text(encoding="utf-8") == page(), "Run `python -m docs.make_warnings_page`."
