from strainfit.core.warning_index import warning_types


def test_one_entry_gives_severity_meaning_threshold_and_remedy(strainfit):
    text = " ".join(strainfit("explain", "Strain-Too-Small").stdout.split())
    assert text.startswith("strain_too_small (caution) Meaning: ")
    assert (
        "Threshold: In a table of results, the heading of the total strain has a unit, and all its amplitudes are "
        "below 0.03 %. Remedy: Check the unit"
    ) in text


def test_with_no_code_every_code_is_listed(strainfit):
    listed = {line.split()[0] for line in strainfit("explain").stdout.splitlines() if line}
    assert warning_types().keys() <= listed
    assert {entry["code"] for entry in strainfit.json("explain")["codes"]} == warning_types().keys()


def test_json_has_each_severity_of_a_code(strainfit):
    entry = strainfit.json("explain", "columns_not_used")
    assert (entry["severity"], entry["other_severities"]) == ("note", ["caution"])


def test_an_unknown_code_gets_a_suggestion(strainfit):
    assert 'Did you mean "few_levels"?' in strainfit.refusal("explain", "few_level")
    assert "with no code" in strainfit.refusal("explain", "zzzz")
