"""Headings keep the meanings that release 1.0 gave them. In the table, "-" is a heading that it did not know."""

import csv
from pathlib import Path

import pytest

from strainfit.io.headings.channels import meaning
from strainfit.io.headings.loads import quantity_in
from strainfit.io.headings.parsing import make_column
from strainfit.io.tables.columns import _understood

with Path(__file__).with_name("released_answers.tsv").open(encoding="utf-8") as file:
    ANSWERS = list(csv.DictReader(file, delimiter="\t"))


def answer(heading, context):
    column = make_column(0, heading)
    if context == "record":
        found = meaning(column)
        return found and " ".join(filter(None, (found.quantity, found.statistic, str(found.rank))))
    found = _understood(column)[1] if context == "results" else quantity_in(column.name)
    return found and f"{found.quantity} {found.scale:g} {found.clarity.name.lower()}"


@pytest.mark.parametrize("context", ["record", "results", "path"])
def test_a_heading_keeps_its_meaning(context):
    released = {row["heading"]: row[context] for row in ANSWERS}
    assert {heading: answer(heading, context) or "-" for heading in released} == released
