"""Tables that are stacked or transposed, and names that a spreadsheet has changed. All data is simulated."""

from datetime import datetime

import pytest

from strainfit.campaign.sheet import read_sheet
from strainfit.core.errors import InputError
from strainfit.io.tables.results import read_results
from strainfit.io.tables.table import as_table
from tests.io.formats.workbooks import WORKBOOKS, Shown, as_csv, as_xlsx

HEADINGS = ["Specimen", "Strain amplitude (%)", "Stress amplitude (MPa)", "Cycles to failure"]
FIRST = [["S1", 0.8, 540, 460], ["S2", 0.5, 500, 1000], ["S3", 0.4, 460, 2600]]
SECOND = [["S4", 0.8, 340, 260], ["S5", 0.5, 300, 700], ["S6", 0.4, 260, 1600]]
LIVES = [460, 1000, 2600], [260, 700, 1600]


def lives(path, **options):
    found = read_results(path, **options)
    return {name: [row.cycles for row in rows] for name, rows in found.groups.items()}, [n.code for n in found.notices]


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize(
    ("rows", "titles"),
    [
        ([["Steel A"], HEADINGS, *FIRST, [], ["Steel B"], HEADINGS, *SECOND], ("Steel A", "Steel B")),
        ([["Lab report"], [], ["S355"], HEADINGS, *FIRST, ["S690"], [], HEADINGS, *SECOND], ("S355", "S690")),
        ([HEADINGS, ["20 °C", "<", "<", "<"], *FIRST, ["600 °C", "<", "<", "<"], *SECOND], ("20 °C", "600 °C")),
        ([HEADINGS, [1.4301, "<", "<", "<"], *FIRST, [1.4571, "<", "<", "<"], *SECOND], ("1.4301", "1.4571")),
        ([[6061], HEADINGS, *FIRST, [], [7075], HEADINGS, *SECOND], ("6061", "7075")),
        ([HEADINGS, ["T", 20, "°C"], *FIRST, ["T", 600, "°C"], *SECOND], ("T 20 °C", "T 600 °C")),
        ([HEADINGS, ["Steel A"], ["aged"], *FIRST, ["Steel B"], ["aged"], *SECOND], ("Steel A", "Steel B")),
        (
            [HEADINGS, *FIRST, HEADINGS, *([a[0], *b[1:]] for a, b in zip(FIRST, SECOND, strict=True))],
            ("first table", "table from line 5"),
        ),
        ([HEADINGS, ["S355"], *FIRST, ["S690"], *SECOND], ("S355", "S690")),
        ([["As built"], HEADINGS, *FIRST, ["Mean", 0.6, 500, 1353], [], ["Aged"], *SECOND], ("As built", "Aged")),
        ([HEADINGS, *FIRST, [], ["Aged"], HEADINGS, *SECOND], ("first table", "Aged")),
        ([["# Steel A"], HEADINGS, *FIRST, ["# Steel B"], HEADINGS, *SECOND], ("Steel A", "Steel B")),
        (
            [["Alloy:", "617"], ["T:", 850], HEADINGS, *FIRST, [], ["Alloy:", "617"], ["T:", 950], HEADINGS, *SECOND],
            ("T: 850", "T: 950"),
        ),
    ],
)
def test_titled_tables_are_separate_groups(tmp_path, write, rows, titles):
    groups, codes = lives(write(tmp_path / "a", rows))
    assert groups == dict(zip(titles, LIVES, strict=True))
    assert "stacked_tables" in codes


@pytest.mark.parametrize(
    "rows",
    [
        [["Steel A"], HEADINGS, *FIRST, HEADINGS, *SECOND],
        [["Steel A"], HEADINGS, *FIRST, [], ["Steel A (continued)"], HEADINGS, *SECOND],
        [["Steel A"], HEADINGS, *FIRST, ["Page 2 of 2"], HEADINGS, *SECOND],
        [["Steel A"], HEADINGS, *FIRST, ["S9"], ["# repeated on Monday"], *SECOND],
        [["Steel A"], HEADINGS, *FIRST, ["S9"], *SECOND, ["All tests in air"]],
    ],
)
def test_one_table_stays_one_group(tmp_path, rows):
    assert lives(as_csv(tmp_path / "a", rows))[0] == {"all": LIVES[0] + LIVES[1]}


def test_titles_that_name_the_levels_do_not_divide_a_series(tmp_path):
    rows = [row for one, other in zip(FIRST, SECOND, strict=True) for row in ([f"{one[1]:.2f} %"], one, other)]
    assert lives(as_csv(tmp_path / "a", [HEADINGS, *rows])) == ({"all": [460, 260, 1000, 700, 2600, 1600]}, [])


def test_a_group_is_not_pooled_across_tables(tmp_path):
    first, second = ([[*row, "hot"] for row in rows] for rows in (FIRST, SECOND))
    path = as_csv(tmp_path / "a", [[*HEADINGS, "State"], ["Steel A"], *first, ["Steel B"], *second])
    assert lives(path, by="State")[0] == {"Steel A: hot": LIVES[0], "Steel B: hot": LIVES[1]}


@pytest.mark.parametrize("extra", [[], ["Runout"]])
def test_a_table_with_other_headings_is_refused(tmp_path, extra):
    other = ["Specimen", "Strain range (%)", "Stress range (ksi)", "Cycles to failure", *extra]
    second = [row + ["no"] * len(extra) for row in SECOND * 2]
    with pytest.raises(InputError, match=r"table.*Strain range \(%\)"):
        lives(as_csv(tmp_path / "a", [["Steel A"], HEADINGS, *FIRST, [], ["Steel B"], other, *second]))


@pytest.mark.parametrize("reader", [as_table, read_sheet])
def test_other_kinds_of_table_refuse_several_tables_by_name(tmp_path, reader):
    headings = ["specimen", "strain_amplitude (%)", "stress_amplitude", "cycles"]
    with pytest.raises(InputError, match='several tables: "Steel A", "Steel B"'):
        reader(as_csv(tmp_path / "a", [["Steel A"], headings, *FIRST, ["Steel B"], headings, *SECOND]))


@pytest.mark.parametrize("write", [as_csv, as_xlsx])
@pytest.mark.parametrize(
    "rows",
    [
        [HEADINGS, *FIRST],
        [["", *HEADINGS[1:]], *([number, *row[1:]] for number, row in enumerate(FIRST, 1))],
        [HEADINGS[1:], *(row[1:] for row in FIRST)],
        [["Quantity", "Strain amplitude", "Stress amplitude", "Nf"], ["Unit", "%", "MPa", "-"], *FIRST],
    ],
)
def test_a_transposed_table_is_read_by_columns(tmp_path, write, rows):
    turned = [["Results for steel A"], *map(list, zip(*rows, strict=True))]
    found = read_results(write(tmp_path / "a", turned))
    values = [(row.strain_amplitude, row.stress_amplitude, row.cycles) for row in found.groups["all"]]
    assert values == [(0.008, 540, 460), (0.005, 500, 1000), (0.004, 460, 2600)]
    assert [notice.code for notice in found.notices] == ["transposed_table"]


@pytest.mark.parametrize("write", WORKBOOKS)
def test_per_cent_formats_in_a_transposed_table(tmp_path, write):
    rows = [[name, Shown(strain / 100), *rest] for name, strain, *rest in FIRST]
    found = read_results(write(tmp_path / "a", list(map(list, zip(HEADINGS, *rows, strict=True)))))
    assert [row.strain_amplitude for row in found.groups["all"]] == [0.008, 0.005, 0.004]


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([*zip(HEADINGS, *FIRST, strict=True), [], *zip(HEADINGS, *SECOND, strict=True)], "several tables"),
        ([HEADINGS, *FIRST, ["Runouts"], *SECOND], "not marked as runouts"),
        ([HEADINGS, *FIRST, *SECOND, [], ["Tensile"], ["Steel", "Re", "Rm"], ["A", 400, 600]], 'table "Tensile"'),
    ],
)
def test_tables_that_cannot_be_separated_are_named(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        lives(as_csv(tmp_path / "a", rows))


@pytest.mark.parametrize(
    ("rows", "cause"),
    [
        ([["Specimen", "S1", "S2"], ["Files", "a.csv", "b.csv"], ["Diameter", 6, 6]], "transposed"),
        ([["Specimen", "Files"], ["S1", '=A2&".csv"']], "does not store its result"),
        ([["Specimen", "Files"], ["cold", "<"], ["S1", "a.csv"], ["hot", "<"], ["S2", "b.csv"]], '"cold", "hot"'),
    ],
)
def test_a_specimen_sheet_that_cannot_be_used_names_the_cause(tmp_path, rows, cause):
    with pytest.raises(InputError, match=cause):
        read_sheet(as_xlsx(tmp_path / "a", rows))


def test_the_statistics_of_each_level_are_not_specimens(tmp_path):
    statistics = [["Mean", 0.6, 500, 1353], ["SD", 0.2, 40, 1113]]
    found = lives(as_csv(tmp_path / "a", [HEADINGS, *FIRST, *statistics, *SECOND, *statistics]))
    assert found == ({"all": LIVES[0] + LIVES[1]}, ["summary_row"] * 4)


@pytest.mark.parametrize(("heading", "write"), [("Material", as_xlsx), ("", as_csv)])
def test_materials_that_are_fitted_together_are_a_caution(tmp_path, heading, write):
    labels = ["Steel A", "^", "^", "Steel B", "^", "^"]
    rows = [[label, *row] for label, row in zip([heading, *labels], [HEADINGS, *FIRST, *SECOND], strict=True)]
    (notice,) = read_results(write(tmp_path / "a", rows)).notices
    assert notice.severity == "caution"
    assert '"Steel A", "Steel B"' in notice.message


def test_a_transposed_table_keeps_an_almost_empty_row_of_runouts(tmp_path):
    path = as_csv(tmp_path / "a", [*zip(HEADINGS, *FIRST, strict=True), ["Runout", "", "", "yes"]])
    assert [row.runout for row in read_results(path).groups["all"]] == [False, False, True]


def test_names_that_became_dates_or_numbers_are_noted(tmp_path):
    rows = [["specimen", "files"], [datetime(2026, 4, 1), "4-1.csv"], [7, "raw/007.csv"], [8, "8.csv"], ["1-Apr", "a"]]
    (notice,) = read_sheet(as_xlsx(tmp_path / "a", rows))[1]
    assert notice.code == "name_changed"
    assert [f"line {line}" in notice.message for line in (2, 3, 4, 5)] == [True, True, False, True]


def test_a_number_that_became_a_date_is_explained(tmp_path):
    with pytest.raises(InputError, match="turned a number into this date"):
        lives(as_xlsx(tmp_path / "a", [HEADINGS, *FIRST, ["S4", datetime(2026, 5, 1), 600, 100]]))


def test_a_specimen_that_is_merged_over_two_rows_is_a_caution(tmp_path):
    assert "merged_specimens" in lives(as_xlsx(tmp_path / "a", [HEADINGS, *FIRST, ["^", 0.4, 470, "^"]]))[1]
