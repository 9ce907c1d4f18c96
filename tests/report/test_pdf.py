import re

import pytest
from pypdf import PdfReader

from strainfit.report import glyphs
from strainfit.report.columns import PAGE_WIDTH, fit_to_page
from strainfit.report.document import Cell, Document, Paragraph, Picture, ReportTable, Section, Warnings
from strainfit.report.outline import outline
from strainfit.report.pdf import write_pdf
from tests.report.campaigns import HOSTILE, parts_of, pdf_pages, squeezed


def test_pages_are_numbered_and_each_says_that_the_data_are_simulated(report):
    pages = report.pdf
    for number, page in enumerate(pages, start=1):
        assert f"Page{number}of{len(pages)}" in page
        assert "FL-041·Simulateddata" in page


def test_tables_and_figures_have_the_numbers_that_they_have_in_the_html(report):
    for word, kind in (("Table", ReportTable), ("Figure", Picture)):
        expected = [str(number + 1) for number in range(len(parts_of(report.document, kind)))]
        assert re.findall(rf"{word}(\d+)\.", "".join(report.pdf)) == expected
        assert re.findall(rf"{word} (\d+)\.", report.page.text) == expected


def test_the_first_page_has_the_title_block_with_the_logo(report):
    for text in ("Fatigue Laboratory", "1 Test Street", "Turbine Works", "FL-041", "A. Engineer", "2026-03-14"):
        assert squeezed(text) in report.pdf[0] and text in report.page.text
    assert len(PdfReader(report.folder / "report.pdf").pages[0].images) == 1


def test_methods_and_provenance_are_in_both_formats(report):
    for everything in ("".join(report.pdf), squeezed(report.page.text)):
        for text in (
            "fitted by least squares",
            "0123456789abcdef" * 4,
            "title: Trial",
            "strainfit 1.0.0",
            "Random seed 0",
        ):
            assert squeezed(text) in everything


def test_users_text_stays_text(hostile_report):
    everything = "".join(hostile_report.pdf)
    for text in HOSTILE:
        assert everything.count(squeezed(text)) >= 3  # as a name, as a reason and in the config


@pytest.mark.skipif(not glyphs.system_fonts("試"), reason="No font with Chinese and Japanese characters is installed")
@pytest.mark.parametrize("name", ["試験片です", "疲劳试样"])
def test_chinese_and_japanese_names_are_printed_as_such(name, tmp_path):
    table = ReportTable(caption="Names.", header=["Specimen"], rows=[[name]])
    (page,) = pdf_pages(write_pdf(Document(title=name, sections=[Section(title="S", parts=[table])]), tmp_path))
    assert page.count(name) == 2 and "[U+" not in page


def test_characters_that_no_font_has_are_spelt_out_with_a_note(tmp_path, monkeypatch, report):
    monkeypatch.setattr(glyphs, "_font_of", lambda letter: None)  # a computer without such a font
    (page,) = pdf_pages(
        write_pdf(Document(title="試験片", sections=[Section(title="S", parts=[Paragraph(text="P")])]), tmp_path)
    )
    assert "[U+8A66][U+9A13][U+7247]" in page and "Unicodenumber" in page
    assert "[U+" not in "".join(report.pdf)


def test_figures_are_vector_graphics_and_the_first_page_has_the_curves(report):
    pages = PdfReader(report.folder / "report.pdf").pages
    assert sum(len(page.images) for page in pages) == 1  # the logo
    assert "Totalstrainamplitude(%)" in report.pdf[0] and "Figure1." in report.pdf[0]


def test_a_specimens_figure_and_table_are_on_one_page(report):
    for name in ("S1", "S2", "S3", "S4", "S5"):
        (page,) = [page for page in report.pdf if f"Stresshistoryof{name}" in page]
        assert f"Livesof{name}," in page and f"{name}.csv" in page


def test_a_section_that_is_too_long_for_one_page_loses_nothing(tmp_path):
    section = Section(title="S", parts=[Paragraph(text=f"Line {number}.") for number in range(90)], one_page=True)
    pages = pdf_pages(write_pdf(Document(title="T", sections=[Section(title="A", parts=[section])]), tmp_path))
    assert "Line0." in pages[1] and "Line89." in "".join(pages[2:])


def test_the_short_report_has_the_results_and_names_every_warning_and_exclusion(report):
    pages, everything = report.short_pdf, "".join(report.short_pdf)
    assert len(pages) <= 5 and len(report.pdf) > 3 * len(pages)
    assert "Figure1." in pages[0] and all("FL-041·Simulateddata" in page for page in pages)
    notices = [notice for part in parts_of(report.section("Warnings"), Warnings) for notice in part.notices]
    codes = [f"[{notice.code}]" for notice in notices if notice.severity != "note"]
    assert "[time_backwards]" in codes
    for text in (*codes, "Broke at the knife edge", "Crack seen on a replica", "Design life R90C90", "short version"):
        assert squeezed(text) in everything
    assert "Stresshistory" not in everything and "shortversion" not in "".join(report.pdf)


def test_only_bundled_fonts_are_used_and_the_bytes_repeat(report):
    path = report.folder / "report.pdf"
    fonts = {
        font.get_object()["/BaseFont"]
        for page in PdfReader(path).pages
        for font in page["/Resources"]["/Font"].values()
    }
    assert all(re.search("Libertinus|DejaVu", font) for font in fonts)
    before = path.read_bytes()
    assert write_pdf(report.document, report.folder).read_bytes() == before


@pytest.mark.parametrize("columns", [2, 9, 14, 40])
def test_a_table_of_any_width_fits_the_page_and_keeps_every_value(columns, tmp_path):
    values = [f"-0.0{1000 + column}" for column in range(columns)]
    table = ReportTable(
        caption="Wide.",
        spans=[("", 1), ("Left", columns // 2), ("Right", columns - columns // 2)],
        header=["Name", *(Cell(text="N_A", detail=f"asymmetry_{column}") for column in range(columns))],
        rows=[["W" * 200, *(Cell(text=value, detail="-0.0703 to -0.0590") for value in values)], ["short", "row"]],
    )
    document = Document(title="T", sections=[Section(title="S", parts=[table])])
    for piece in fit_to_page(outline(document)["sections"][0]["parts"][0]):
        assert sum(piece["widths"]) <= PAGE_WIDTH + 0.01
        assert sum(count for _, count in piece["spans"]) == len(piece["widths"])
        assert {sum(cell["span"] for cell in row) for row in piece["rows"]} == {len(piece["widths"])}
    everything = "".join(pdf_pages(write_pdf(document, tmp_path)))
    assert all(value in everything for value in values)
