from strainfit.report.document import ReportTable, Warnings
from strainfit.report.figures.gallery import Gallery
from strainfit.report.sections.cards import section
from tests.cards.groups import built
from tests.report.campaigns import group, group_without_life_curve, parts_of, rows


def shown(cards, folder):
    return section(group("steel", rows()).model_copy(update={"cards": cards}), Gallery(folder))


def test_every_file_is_listed_with_who_has_read_its_layout(tmp_path):
    cards = built()
    [table] = parts_of(shown(cards, tmp_path), ReportTable)
    readers = {row[0]: row[-1] for row in table.rows}
    assert list(readers) == list(cards.texts)
    assert (readers["20C.calculix.inp"], readers["20C.nastran.bdf"]) == ("CalculiX", "none")


def test_the_report_says_why_there_is_no_card(tmp_path):
    flagged = group_without_life_curve("steel", lacking=("strain_amplitude",))
    [warnings] = parts_of(shown(built(flagged), tmp_path), Warnings)
    assert flagged.verdict.reason in warnings.notices[0].message
