"""How the parts of a report are printed on a terminal."""

import subprocess
import sys

import pytest

from strainfit.cli.console import print_parts, print_warnings
from strainfit.core.models import Notice
from strainfit.report.cells import cycles_text
from strainfit.report.document import Cell, Facts, Paragraph, ReportTable, Section, Warnings
from tests.workflow.campaigns import ROOT

CAUTION = Notice(code="few_levels", message="There are 2 levels.")
CRITICAL = Notice(code="b_not_negative", message="b is positive.", severity="critical")


def test_parts_are_separated_by_one_empty_line_and_empty_parts_are_skipped(capsys):
    rows = [["S1", Cell(text="100", detail="90 to 110")], ["S2", Cell(text="5", flagged=True)]]
    table = ReportTable(caption="Lives.", header=["Name", "Life"], rows=rows, note="A note.")
    empty = [None, Paragraph(text=""), Facts(entries=[]), Warnings(notices=[]), table.model_copy(update={"rows": []})]
    print_parts([*empty, Section(title="Steel", parts=[Facts(entries=[("E", "205000 MPa")]), table]), *empty])
    assert capsys.readouterr().out.splitlines() == [
        "Steel",
        "E  205000 MPa",
        "",
        "Lives",
        "Name  Life",
        "S1    100 (90 to 110)",
        "S2    5                FLAGGED",
        "A note.",
    ]


def test_each_warning_shows_its_code_and_one_last_line_points_to_explain(capsys):
    print_parts([Section(title=notice.code, parts=[Warnings(notices=[notice])]) for notice in (CAUTION, CRITICAL)])
    *lines, last = capsys.readouterr().out.splitlines()
    assert {"Warning [few_levels]: There are 2 levels.", "DO NOT USE [b_not_negative]: b is positive."} <= set(lines)
    assert "`strainfit explain CODE`" in last and "explain" not in "".join(lines)


def test_nothing_is_printed_without_warnings(capsys):
    print_warnings([])
    assert capsys.readouterr().out == ""


def test_a_line_never_ends_inside_a_number(capsys):
    print_parts([Paragraph(text=f"{'x' * length} {cycles_text(264_041)}") for length in range(90, 100)])
    assert capsys.readouterr().out.count("264 041") == 10


@pytest.mark.parametrize("arguments", ["--help", "check raw_data/S03_peaks.csv", "reduce raw_data/S03_peaks.csv"])
def test_the_quick_commands_print_without_the_slow_libraries(arguments):
    script = (
        "import sys; from strainfit.cli.main import cli; "
        f"cli({arguments.split()}, standalone_mode=False); print(*sys.modules, file=sys.stderr)"
    )
    done = subprocess.run([sys.executable, "-X", "utf8", "-c", script], cwd=ROOT, capture_output=True, check=True)
    assert done.stdout
    assert not {"matplotlib", "pandas", "scipy", "statsmodels", "lmfit"} & set(done.stderr.decode().split())
