from strainfit.report.document import Document, Paragraph, Section
from strainfit.report.html import write_html
from strainfit.report.pdf import write_pdf
from tests.report.campaigns import HOSTILE, pdf_pages


def test_the_page_refers_to_nothing_outside_itself(report):
    tags = report.page.tags
    anchors = [attributes["id"] for _, attributes in tags if "id" in attributes]
    assert len(anchors) == len(set(anchors))
    links = {attributes["href"] for tag, attributes in tags if tag == "a"}
    assert "#specimen-S1" in links and links <= {f"#{anchor}" for anchor in anchors}
    assert all(attributes["src"].startswith("data:image/png;base64,") for _, attributes in tags if "src" in attributes)
    source = (report.folder / "report.html").read_text(encoding="utf-8")
    assert not any(mark in source for mark in ("<script", "@import", "url(", "@font-face", "http:", "https:"))


def test_users_text_stays_text(hostile_report):
    page = hostile_report.page
    assert all(text in page.text for text in (*HOSTILE, "_試験片", "../../up"))
    assert not {tag for tag, _ in page.tags} & {"script", "r", "t"}
    assert not any("onerror" in attributes for _, attributes in page.tags)
    assert "<title>&lt;script&gt;" in (hostile_report.folder / "report.html").read_text(encoding="utf-8")


def test_names_cannot_place_a_figure_outside_its_folder(hostile_report):
    assert {path.name for path in hostile_report.folder.iterdir() if path.is_dir()} == {"figures"}
    assert len(list(hostile_report.folder.glob("figures/*_specimen*.png"))) == 3


def test_only_the_fields_own_symbols_are_typeset(tmp_path):
    paragraph = Paragraph(text="σf'(2N)^b at N_A,1% <i> for RUN_A, N_7 and x^2")
    page = write_html(Document(title="T", sections=[Section(title="S", parts=[paragraph])]), tmp_path)
    expected = "σ&#39;<sub>f</sub>(2N)<sup>b</sup> at N<sub>A,1%</sub> &lt;i&gt; for RUN_A, N_7 and x^2"
    assert expected in page.read_text(encoding="utf-8")


def test_keys_in_backticks_are_set_as_code_unless_a_user_typed_them(tmp_path):
    parts = [Paragraph(text="Set `valid_range: [1, <2]` here."), Paragraph(text="Specimen a`b` is odd.")]
    document = Document(title="T", sections=[Section(title="S", parts=parts)], as_typed=["a`b`"])
    page = write_html(document, tmp_path).read_text(encoding="utf-8")
    assert "Set <code>valid_range: [1, &lt;2]</code> here." in page and "Specimen a`b` is odd." in page
    (printed,) = pdf_pages(write_pdf(document, tmp_path))
    assert "Setvalid_range:[1,<2]here." in printed and "Specimena`b`isodd." in printed
