import pytest

from strainfit.core.models import Notice
from strainfit.model.material import Material
from strainfit.report.content import build_document
from strainfit.report.document import Cell, Facts, Headline, Picture, ReportTable, Section, Warnings
from tests.report import campaigns
from tests.report.campaigns import parts_of


def text(cell):
    return cell.text if isinstance(cell, Cell) else cell


def jankovic_tables(document):
    return [table for table in parts_of(document, ReportTable) if "Janković" in table.caption]


def messages(section):
    return [notice.message for part in parts_of(section, Warnings) for notice in part.notices]


def test_sections_follow_the_order_of_a_readers_questions(report):
    assert [section.title for section in report.document.sections] == [
        "Summary of results",
        "Strain-life curve and uncertainty",
        "Cyclic stress-strain curve",
        "Warnings",
        "Effect of the failure criterion",
        "Specimens and test conditions",
        "Specimen results",
        "Further analysis",
        "Methods",
        "Software and input files",
    ]
    for group in report.section("Further analysis").parts:
        assert all(section.folded for section in group.parts)


def test_simulated_data_and_bad_files_are_declared_above_the_first_section(report):
    for everything in (campaigns.squeezed(report.page.text), report.pdf[0]):
        top = everything.partition("Summaryofresults")[0]
        assert "Simulateddata" in top and "couldnotbeused:S6" in top


def test_the_declarations_have_their_codes(report):
    declared = [(notice.code, notice.severity) for notice in report.document.declarations]
    assert declared == [("simulated", "caution"), ("specimens_skipped", "caution")]


def test_both_formats_show_the_code_beside_each_warning(report):
    notices = [notice for part in parts_of(report.document, Warnings) for notice in part.notices]
    assert len(notices) > 3
    for everything in (campaigns.squeezed(report.page.text), "".join(report.pdf)):
        assert all(f"[{notice.code}]" in everything for notice in [*notices, *report.document.declarations])
        assert "Timerunsbackwardsatarestart.[time_backwards]" in everything


def test_every_intervention_appears_with_its_reason(report):
    (table,) = parts_of(report.section("Warnings"), ReportTable)
    assert table.rows == [
        ["S3", "Life set by hand to 1000 cycles", "Crack seen on a replica"],
        ["S4", "Excluded", "Broke at the knife edge"],
        ["S6", "Not used: faulty file", 'S6.csv, line 7: "n/a" is not a number.'],
    ]


def test_a_warning_of_many_specimens_is_said_once_and_names_them(report):
    said = messages(report.document)
    assert [message for message in said if "backwards" in message] == [
        "S1, S2 and S3: Time runs backwards at a restart."
    ]
    (spikes,) = [message for message in messages(report.section("Warnings")) if "spikes" in message]
    assert "S1" in spikes and "S2" in spikes
    assert "9 spikes were removed." in messages(report.section("Specimen results"))


def test_a_critical_warning_of_a_specimen_in_use_is_shown_with_the_constants(tmp_path):
    first, *others = campaigns.rows()
    notice = Notice(code="wrong_area", message="The area is wrong.", severity="critical")
    group = campaigns.group("G", [campaigns.changed(first, warnings=[notice]), *others])
    document = build_document(campaigns.campaign(group), campaigns.loader({}), tmp_path)
    assert messages(document.sections[0])[0] == "R1: The area is wrong."
    assert messages(document).count("R1: The area is wrong.") == 1


def test_the_comparison_has_the_papers_columns_and_its_coffin_and_martin_values(report):
    table = jankovic_tables(report.document)[0]
    titles = ["Coffin", "Martin", "N = 1/4", "N = 1/2", "N = 1", "N_F", "N_A,1%", "N_A"]
    assert [text(cell) for cell in table.header[1:]] == titles
    rows = {text(row[0]): row[1:] for row in table.rows}
    assert list(rows)[:4] == ["b", "B", "c", "C"]
    assert [cell.text for cell in rows["C"][:2]] == ["0.539", "0.381"]
    assert (rows["C"][4].text, rows["C"][4].detail, rows["B"][4].text) == ("1.08", "fixed", "0.0113")
    assert all(" to " in cell.detail for cell in rows["c"][2:])
    assert [cell.strong for cell in rows["c"]] == [False] * 7 + [True]
    misses = [float(cell.text.removeprefix("×")) for cell in table.rows[-2][1:]]
    assert misses[0] > misses[1] > 5 > misses[-1] > 1


def test_a_flagged_fit_is_marked_in_every_table_that_shows_it(report):
    hot = report.section("Effect of the failure criterion").parts[1]
    comparison, fitting = parts_of(hot, ReportTable)
    assert [cell.flagged for cell in comparison.header[1:]] == [False, False, True, True, True, True]
    usable = {text(row[0]) for row in comparison.rows if not row[-1].flagged and row[-1].text != "–"}
    assert usable == {"εf'", "c"}  # as in the summary
    assert [cell.flagged for cell in fitting.rows[0][1:7]] == [True, True, False, False, True, True]
    assert all(cell.flagged for row in fitting.rows[1:] for cell in row[1:7] if text(cell) != "–")


def test_the_ways_of_fitting_stand_side_by_side(report):
    table = next(table for table in parts_of(report.document, ReportTable) if "fitting method" in table.caption)
    titles = [text(row[0]) for row in table.rows]
    assert titles[:2] == ["Regressing life on amplitude", "Regressing amplitude on life"]
    assert "Compatible K' and n'" in titles
    assert "Direct nonlinear fit of total strain" in titles or "For the direct fit only" in table.note


def test_stated_errors_give_an_uncertainty_budget(report):
    budget = parts_of(report.section("Strain-life curve and uncertainty"), ReportTable)[0]
    assert budget.header[1:] == ["Scatter of the tests", "Load cell"]


def test_each_record_has_its_figure_and_the_group_all_of_its_own(report):
    files = {picture.file for picture in parts_of(report.document, Picture)}
    names = ["strain_life", "predicted_life", "cyclic_curve", "criteria", "tensile_points"]
    assert {f"figures/Steel_{name}.png" for name in [*names, *(f"specimen_S{n}" for n in range(1, 6))]} <= files
    files |= {file.replace(".png", ".svg") for file in files}
    assert files == {f"figures/{path.name}" for path in (report.folder / "figures").iterdir()}


def test_rows_without_tensile_data_say_why_columns_are_absent_and_methods_follow_the_settings(tmp_path):
    settings = {"regress": "amplitude", "min_plastic_strain": 0.0002, "design": {"reliability": 95}}
    group = campaigns.group("Rows", campaigns.rows(runout=100_000), Material(modulus=212_000), **settings)
    document = build_document(campaigns.campaign(group), campaigns.loader({}), tmp_path)
    (table,) = jankovic_tables(document)
    assert len(table.header) == 2 and "reduction of area" in table.note
    assert document.declarations == []
    methods = dict(parts_of(document.sections[-2], Facts)[0].entries)
    assert "Log amplitude is regressed on log life" in methods["Constants"] and "below 0.0002" in methods["Constants"]
    assert "R95C90" in methods["Uncertainty"] and "censored maximum likelihood" in methods["Uncertainty"]
    assert not {"Half-life loop", "Tensile data", "Failure criteria"} & methods.keys()
    specimens = next(table for table in parts_of(document, ReportTable) if table.caption.startswith("Test results"))
    assert specimens.rows[-1][-1].text == "> 100\N{NARROW NO-BREAK SPACE}000"


ODD_GROUPS = {
    "nothing": lambda: campaigns.group("G", [], Material()),
    "tensile data alone": lambda: campaigns.group(
        "G", [], campaigns.STEEL.model_copy(update={"tensile_strength": 1200})
    ),
    "one specimen": lambda: campaigns.group("G", campaigns.rows(lives=[500])),
    "one runout": lambda: campaigns.group("G", campaigns.rows(lives=[], runout=10_000)),
    "one level": lambda: campaigns.group("G", campaigns.rows(lives=[500] * 4)),
}


@pytest.mark.parametrize("make", ODD_GROUPS.values(), ids=ODD_GROUPS)
def test_too_little_data_gives_a_report_that_says_so_and_recommends_nothing(make, make_report):
    report = make_report(campaigns.campaign(make()))
    assert report.document.sections[0].parts[0].text.startswith("No constants are recommended")
    assert not parts_of(report.document, Headline)
    assert all(section.parts for section in parts_of(report.document, Section))
    assert not {"None", "nan", "inf"} & set(report.page.text.replace(".", " ").split())


@pytest.mark.parametrize("lacking", [("stress_amplitude",), ("strain_amplitude",), ("cycles",)])
def test_rows_that_lack_a_column_show_the_constants_that_they_allow(lacking, make_report):
    pairs = campaigns.rows(lives=(30, 60, 150, 400, 900, 3000, 9000, 40_000, 200_000, 900_000), lacking=lacking)
    material = Material() if lacking == ("strain_amplitude",) else Material(modulus=212_000)
    report = make_report(campaigns.campaign(campaigns.group("G", pairs, material)))
    (table,) = jankovic_tables(report.document)
    shown = {text(row[0]) for row in table.rows}
    assert ("b" in shown, "c" in shown, "n'" in shown) == {
        "stress_amplitude": (True, True, False),
        "strain_amplitude": (True, False, False),
        "cycles": (False, False, True),
    }[lacking[0]]
    (picture,) = parts_of(report.document.sections[0], Picture)
    main = {"stress_amplitude": "strain_life", "strain_amplitude": "stress_life", "cycles": "cyclic_curve"}[lacking[0]]
    assert picture.file == f"figures/{main}.png"
    assert not {"None", "nan", "inf"} & set(report.page.text.replace(".", " ").split())


def test_many_specimens_are_folded_away(tmp_path):
    pairs = [campaigns.changed(pair, source="files") for pair in campaigns.rows(lives=range(200, 20_000, 100))]
    document = build_document(campaigns.campaign(campaigns.group("Many", pairs)), campaigns.loader({}), tmp_path)
    table, histories = next(section for section in document.sections if section.title == "Specimen results").parts
    assert table.folded and histories.folded
    assert [row[0].link for row in table.parts[0].rows] == [section.key for section in histories.parts]
    assert len(histories.parts) == 198
