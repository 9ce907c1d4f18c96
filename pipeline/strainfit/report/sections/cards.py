"""The material cards that were written, and why any is missing."""

from strainfit.cards.formats.registry import FORMATS
from strainfit.cards.model import Card, CardFile
from strainfit.core.wording import counted, listing
from strainfit.report.criteria import lives_text
from strainfit.report.document import Cell, Paragraph, ReportTable, Row, Section, Warnings, with_content
from strainfit.report.figures.gallery import Gallery
from strainfit.results.model import GroupResults

_TITLE = "Material cards"


def section(group: GroupResults, gallery: Gallery) -> Section | None:
    cards = group.cards
    if cards is None:
        return None
    warnings = Warnings(notices=cards.warnings)
    if cards.card is None:
        return Section(title=_TITLE, parts=with_content(warnings), remark="No card is written")
    design = cards.card.design or cards.card.life_curve
    text = f"These files in the folder cards/ contain the results for {lives_text(cards.card.criterion)}. " + (
        f"For design, use the curve {design.label}, because half of all specimens fail before the median life."
        if design
        else "They describe the median curve. Half of all specimens fail before the median life."
    )
    if number := cards.card.material_id:
        text += f" In formats that number their materials, the material number is {number}."
    table = ReportTable(
        caption="Material cards.",
        header=["File", "Program", "Content", "Format checked with"],
        rows=[_row(file, cards.card) for file in cards.files],
        note="The last column names the program that reads this format in the tests of strainfit. If there is none, "
        "check the card on a model with one element before you use it.",
    )
    parts = with_content(Paragraph(text=text), table, warnings)
    return Section(title=_TITLE, parts=parts, remark=counted(len(cards.files), "file"))


def _row(file: CardFile, card: Card) -> Row:
    if file.format not in FORMATS:
        return [file.name, "strainfit", "All constants, intervals and provenance", "strainfit"]
    layout = FORMATS[file.format]
    design = card.design or card.life_curve
    curve = f"design curve {design.label}" if design and file.curve == "design" else "median curve"
    curve = "median and design curve" if design and layout.holds_both_curves else curve
    temperatures = [f"{temperature:g}" for temperature in file.temperatures]
    detail = f"at {listing(temperatures)} °C" if temperatures else curve if layout.holds_lives else ""
    holds = Cell(text=layout.holds, detail=detail)
    return [file.name, layout.solver, holds, layout.read_by or "none"]
