"""No command replaces a file that strainfit did not write, unless --overwrite is given."""

import click
import pytest
from matplotlib.figure import Figure

from strainfit.cards.formats.registry import FORMATS
from strainfit.cards.reading import read_card
from strainfit.cards.writing import card_text
from strainfit.cli.main import cli
from strainfit.core.errors import InputError
from strainfit.core.output import is_replaceable, refuse_to_replace_in
from tests.cards.samples import typed


def write_twice_then_over_a_users_file(strainfit, out, *arguments):
    strainfit(*arguments, out)
    strainfit(*arguments, out)
    written = out.read_bytes()
    out.write_text("my notes")
    assert "--overwrite" in strainfit.refusal(*arguments, out)
    assert out.read_text() == "my notes"
    strainfit(*arguments, out, "--overwrite")
    assert out.read_bytes() == written


@pytest.mark.parametrize("format", FORMATS)
def test_a_solver_card(strainfit, tmp_path, format):
    card = typed(tmp_path, tensile_strength=1172, valid_range=[100, 50_000])
    write_twice_then_over_a_users_file(strainfit, tmp_path / "out.txt", "card", card, "--format", format, "--out")


def test_a_table_of_cycles(strainfit, tmp_path):
    log = tmp_path / "peaks.csv"
    log.write_text("Cycle,Max stress,Min stress\n" + "".join(f"{cycle},400,-400\n" for cycle in range(1, 60)))
    write_twice_then_over_a_users_file(strainfit, tmp_path / "out.csv", "reduce", log, "--cycles-out")
    assert "to be read" in strainfit.refusal("reduce", log, "--cycles-out", log, "--overwrite")
    assert "to be read" in strainfit.refusal("reduce", tmp_path, "--cycles-out", log, "--overwrite")


def test_the_cards_of_a_fit_with_several_groups(strainfit, tmp_path):
    tests = ("0.012,612,412", "0.008,560,1530", "0.005,498,7204", "0.0035,451,31250")
    rows = "".join(f"{group},{test}\n" for group in "AB" for test in tests)
    (table := tmp_path / "table.csv").write_text(f"heat,strain_amplitude,stress_amplitude,cycles\n{rows}")
    arguments = ("fit", table, "--by", "heat", "--modulus", 205000, "--card", tmp_path / "steel.json")
    (mine := tmp_path / "steel-B.json").write_text("my notes")
    assert "--overwrite" in strainfit(*arguments, status=2).stderr
    assert mine.read_text() == "my notes"
    strainfit(*arguments, "--overwrite")
    assert is_replaceable(mine, "material card")


@pytest.mark.parametrize("suffix", ["png", "svg", "pdf"])
def test_a_figure(strainfit, tmp_path, suffix):
    out, arguments = tmp_path / f"life.{suffix}", ("life", typed(tmp_path), "--strain-amplitude", 0.005, "--figure")
    Figure().savefig(out, dpi=180)
    assert "--overwrite" in strainfit.refusal(*arguments, out)
    strainfit(*arguments, out, "--overwrite")
    assert is_replaceable(out, "figure")
    assert not is_replaceable(out, "solver card")


@pytest.mark.parametrize("file_type", ["json", "yaml"])
def test_a_material_card_is_replaced_only_if_strainfit_made_it(tmp_path, file_type):
    def replaceable(provenance, comment=""):
        card = read_card(typed(tmp_path)).model_copy(update={"provenance": provenance})
        (tmp_path / "out").write_text(card_text(card, file_type) + comment, encoding="utf-8")
        return is_replaceable(tmp_path / "out", "material card")

    assert replaceable({"files": "S1.csv", "measures": "true"})
    assert replaceable({"campaign": "Steel", "strainfit": "1.0"})
    assert not replaceable({"source": "a handbook"})
    assert not replaceable({})
    assert not replaceable({"strainfit": "1.0"}, "# E was corrected\n")


def test_in_a_folder_of_results_only_listed_files_are_replaced(tmp_path):
    (tmp_path / "report.pdf").write_text("mine")
    refuse_to_replace_in(tmp_path, ["report.pdf", "new.csv"], {"report.pdf"}, "")
    with pytest.raises(InputError, match=r"report\.pdf, which no run wrote"):
        refuse_to_replace_in(tmp_path, ["report.pdf"], (), "")


def commands_of(group):
    context = click.Context(group)
    for command in (group.get_command(context, name) for name in group.list_commands(context)):
        yield from commands_of(command) if isinstance(command, click.Group) else [command]


def test_every_option_that_writes_a_file_is_guarded():
    writing = [
        command
        for command in commands_of(cli)
        for option in command.params
        if isinstance(option, click.Option) and getattr(option.type, "dir_okay", True) is False
        if {"write", "draw"}.intersection(option.help.lower().split())
    ]
    assert len(writing) > 10
    assert [command.help for command in writing if "overwrite" not in [option.name for option in command.params]] == []
