"""Headings keep the meanings that release 1.0 gave them. In the table, "-" is a heading that it did not know."""

import csv
from pathlib import Path

import pytest

from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.meaning import Clarity
from strainfit.io.headings.parsing import make_column

with Path(__file__).with_name("released_answers.tsv").open(encoding="utf-8") as file:
    ANSWERS = list(csv.DictReader(file, delimiter="\t"))

CORRECTED = {
    # The largest compressive stress is the minimum, as it always was in a machine file.
    ("Druckspannung max", "results"): "min_stress 1 described",
    ("Druckspannung max", "path"): "min_stress 1 described",
    # Lives were always read by the rules for results, which a path now shares.
    ("Nf x 2", "path"): "cycles 0.5 described",
    ("Life (%)", "path"): "-",
    ("Life (h)", "path"): "-",
    # These were taken for another quantity.
    ("eps_pa", "results"): "plastic_strain_amplitude 1 described",
    ("eps_pa", "path"): "inelastic_strain 2 bare",
    ("Temps (ms)", "results"): "-",
    ("Temps (ms)", "path"): "-",
    ("∆ε", "record"): "strain range 0",
    **{(heading, "record"): "-" for heading in ("εpa", "εa,p", "Δεp/2", "Δεp", "Δεpl", "εea", "Fracture strain")},
    **{(heading, "record"): "-" for heading in ("Creep strain range", "Amplitude de déformation plastique")},
}


def answer(heading, context):
    found = meaning_of(make_column(0, heading), context)
    if found is None:
        return "-"
    if context == "record":
        return " ".join(filter(None, (found.quantity, found.statistic, str(found.rank))))
    return f"{found.quantity} {found.scale:g} {Clarity(found.rank).name.lower().replace('standard', 'plain')}"


@pytest.mark.parametrize("context", ["record", "results", "path"])
def test_a_heading_keeps_its_meaning(context):
    """Tables know more headings than they did, since they share the vocabulary of machine files."""
    known = [row for row in ANSWERS if context == "record" or row[context] != "-"]
    released = {row["heading"]: CORRECTED.get((row["heading"], context), row[context]) for row in known}
    assert {heading: answer(heading, context) for heading in released} == released
