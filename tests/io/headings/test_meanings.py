import pytest

from strainfit.io.headings.channels import counts_halves
from strainfit.io.headings.lookup import meaning_of
from strainfit.io.headings.parsing import Column, make_column
from strainfit.io.headings.vocabulary import SPELLINGS

STRAIN, STRESS, PLASTIC = "strain_amplitude", "stress_amplitude", "plastic_strain_amplitude"
HEADINGS = {
    (STRAIN, 1): "Strain amplitude|strain_amp|StrainAmp|εa|ε_a|Δε/2|Δεt/2|eps_a|ea|Total strain amplitude"
    "|Dehnungsamplitude|Gesamtdehnungsamplitude|εa,t|delta_eps/2|Half strain range|STRAIN AMPLITUDE|De/2|1/2 Δε",
    (STRAIN, 0.5): "Strain range|Total Strain Range|Δε|Δεt|∆ε|delta epsilon|Dehnungsschwingbreite|d_eps"
    "|2εa|Double strain amplitude|Strain p-p|Strain amplitude (peak-to-peak)",
    (STRESS, 1): "Stress amplitude|σa|Δσ/2|Sa|sigma_a|Spannungsamplitude|Stress amplitude at half life"
    "|Stress amp at Nf/2|Half-life stress amplitude|Stabilized stress amplitude",
    (STRESS, 0.5): "Stress range|Δσ|StressRange|Mid-life stress range|ΔS|2σa|Stress range at half Nf|Δσ at N25/2"
    "|Stress range (half-cycle)|Max stress range",
    (PLASTIC, 1): "Plastic strain amplitude|εpa|εa,p|Δεp/2|eps_pa|PlasticAmp|plastische Dehnungsamplitude",
    (PLASTIC, 0.5): "Plastic strain range|Δεp|Δεpl|Inelastic strain range|Δεin",
    ("elastic_strain_amplitude", 1): "Elastic strain amplitude|εea|Δεe/2",
    ("mean_stress", 1): "Mean stress|σm|Sm|Mittelspannung",
    ("max_stress", 1): "Max stress|σmax|Peak stress",
    ("min_stress", 1): "Min stress|Peak compressive stress",
    ("max_strain", 1): "Max strain|εmax",
    ("cycles", 1): "N|Nf|N_f|Ni|N25|Cycles to failure|Life|Fatigue life|Bruchlastspielzahl|MaxCycles|Number of cycles",
    (
        "cycles",
        0.5,
    ): "2N|2Nf|2 Nf|2*Nf|Reversals to failure|Life (2Nf)|Life in reversals|Half cycles|Nf x 2|Life (revs)",
    ("runout", 1): "Runout|Run-out|Censored|Durchläufer|is_runout|Runout?",
    ("failed", 1): "Failed|Failure|event|Bruch|Failed (Y/N)|Censor (1=failed, 0=runout)",
    ("modulus", 1): "E|Young's modulus|E-Modul|Elastic modulus",
    ("specimen", 1): "Specimen ID|Sample|Probe|ID|Test no.",
    ("strain_rate", 1): "Strain rate|Dehnrate",
}


@pytest.mark.parametrize(("meant", "headings"), HEADINGS.items())
def test_authors_headings_are_understood(meant, headings):
    found = {heading: meaning_of(Column(0, heading, heading), "results") for heading in headings.split("|")}
    assert {heading: m and (m.quantity, m.scale) for heading, m in found.items()} == dict.fromkeys(found, meant)


@pytest.mark.parametrize(
    "heading",
    [
        "Yield stress",
        "Poisson ratio",
        "log N",
        "Predicted life",
        "Frequency",
        "σf",
        "Fracture strain",
        "Creep strain range",
        "Diametral strain range",
        "Strain amplitude error",
        "Stress range at cycle 1",
        "Stress amplitude at failure",
        "Transition life",
        "Tempering temperature",
        "Elongation (%)",
        "Max elongation (%)",
        "Extensometer",
        "Deformation (mm)",
        "Deformation rate (mm/min)",
        "Average stress",
        "Force (kN)",
        "Cycle time",
        "Cycle type",
        "γ (%)",
        "",
    ],
)
def test_other_quantities_are_not_mistaken_for_ours(heading):
    assert meaning_of(make_column(0, heading), "results") is None


STATISTICS = {"amplitude": ("{}_amplitude", 1), "range": ("{}_amplitude", 0.5), "peak": ("max_{}", 1)}
STATISTICS |= {"valley": ("min_{}", 1), None: ("{}_amplitude", 1)}


def spellings(*terms):
    return [word for term in terms for word in SPELLINGS[term].split()]


@pytest.mark.parametrize("word", spellings("stress", "strain", "deformation"))
def test_a_load_that_is_known_in_a_machine_file_is_known_in_a_table(word):
    for statistic in ["", *spellings("min", "max", "peak", "amplitude", "range")]:
        for heading in (f"{word} {statistic}", f"{statistic} {word}"):
            column = make_column(0, heading.strip())
            channel, result = meaning_of(column, "record"), meaning_of(column, "results")
            quantity, scale = STATISTICS[channel.statistic]
            assert result and (result.quantity, result.scale) == (quantity.format(channel.quantity), scale), heading
    assert meaning_of(make_column(0, word), "path").quantity == channel.quantity


@pytest.mark.parametrize("word", spellings("cycle", "cycles", "reversals"))
def test_a_counter_that_is_known_in_a_machine_file_is_known_in_a_table(word):
    column = make_column(0, word)
    assert meaning_of(column, "record").quantity == "cycle"
    result = meaning_of(column, "results")
    assert (result.quantity, result.scale) == ("cycles", 0.5 if counts_halves(column) else 1)


def test_no_word_has_two_meanings():
    words = spellings(*SPELLINGS)
    assert len(words) == len(set(words))
