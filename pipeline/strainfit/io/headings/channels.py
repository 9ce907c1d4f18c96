"""The rules for headings of machine files: which channel a column is, and how strongly it is preferred."""

import re

from strainfit.io.headings.meaning import Meaning
from strainfit.io.headings.parsing import Column, words
from strainfit.io.headings.vocabulary import has_term, terms
from strainfit.io.units import quantity_of

_QUANTITIES = {
    **{quantity: quantity for quantity in ("time", "stress", "force", "travel")},
    **dict.fromkeys(("cycle", "cycles", "reversals"), "cycle"),
    **dict.fromkeys(("strain", "deformation", "elongation", "extensometer"), "strain"),
}
_STATISTICS = {
    "min": "valley",
    "max": "peak",
    "peak": "peak",
    "amplitude": "amplitude",
    "range": "range",
    "mean": "mean",
}
_EXTREMES = {"min", "max", "peak"}
# A column with one of these terms is not the measured axial channel.
_NOT_MEASURED = {
    "plastic",
    "inelastic",
    "elastic",
    "thermal",
    "shear",
    "transverse",
    "circumferential",
    "diametral",
    "creep",
    "residual",
    "intensity",
}
_NOT_MEASURED |= {"rate", "ratio", "modulus", "command", "error", "stiffness", "energy", "frequency", "mode"}
# In "Strain R", the R may be the right side of the specimen.
_RADIAL_SYMBOL = re.compile("(?:ε|eps|epsilon)(?:r|rr|rad|h|lat|q)")
_SYMBOLS = {"t": "time", "n": "cycle", "f": "force", "p": "force", "s": "stress", "e": "strain"}
# The quantities in whose units each channel may be logged.
_UNITS_ALLOWED = {
    "time": {"time"},
    "cycle": {"cycles", "strain", "other", "force"},  # "[-]", "(#)", "(N)"
    "stress": {"stress", "force"},
    "force": {"force", "stress"},
    "strain": {"strain", "length"},
    "travel": {"length", "strain"},
}
_CYCLE_IN_TEXT = re.compile(
    r"(?:cycles?|cyc|zyklus|zyklen|lastspiel|ciclo|循环|循環|サイクル)[\s_:=#.]*(?:n[or°]\.?\s*)?(\d{1,12})", re.I
)


def channel_meaning(column: Column) -> Meaning | None:
    found = terms(column.name)
    unit_of = quantity_of(column.unit) if column.unit else None
    quantity = _quantity(found, unit_of)
    if quantity is None or _NOT_MEASURED.intersection(found):
        return None
    if (quantity != "cycle" and "failure" in found) or _names_part_of_strain(found):
        return None
    if _RADIAL_SYMBOL.fullmatch("".join(words(column.name))):
        return None
    # "Stress at peak" is the peak stress, but "Strain at max stress" and "Load at break" are not channels.
    if "at" in found and found[-1] not in _EXTREMES:
        return None
    if unit_of is not None and unit_of not in _UNITS_ALLOWED[quantity]:
        return None
    if quantity in ("stress", "force") and unit_of:
        quantity = unit_of
    return Meaning(quantity, rank=_rank(column, found, quantity, unit_of), statistic=_statistic(found))


def is_other_quantity(column: Column, quantity: str) -> bool:
    """Whether the heading shows that the column is not a measured channel of this quantity."""
    meaning, found = channel_meaning(column), terms(column.name)
    if meaning:
        return meaning.quantity != quantity
    is_other_signal = re.search(r"\b(torque|moment|temp|volt)", " ".join(found))
    return bool(is_other_signal or _NOT_MEASURED.intersection(found) or _names_part_of_strain(found))


def _names_part_of_strain(found: list[str]) -> bool:
    """As in "εp" and "eps_el"."""
    return bool(re.search(r"\bstrain (a )?(p|pl|pa|ap|el|ea)\b", " ".join(found)) and "p p" not in " ".join(found))


def is_true(column: Column) -> bool:
    return has_term(column.name, "true", "log")


def counts_halves(column: Column) -> bool:
    return has_term(column.name, "half", "reversal", "reversals")


def names_travel(column: Column) -> bool:
    """Whether the heading names the crosshead or the actuator. "Nominelle Dehnung" is taken from the crosshead."""
    return has_term(column.name, "travel", "nominelle") and not names_extensometer(column)


def names_extensometer(column: Column) -> bool:
    return any(term.startswith("extenso") for term in terms(column.name))


def names_strain(column: Column) -> bool:
    """Whether a value with no unit can be read as mm/mm. An "extensometer" column could also be in mm."""
    return has_term(column.name, "strain", "e", "emax", "emin")


def cycle_in_text(label: str) -> float | None:
    """400 for "49% Nf: Cycle 400-401"."""
    match = _CYCLE_IN_TEXT.search(label) or re.fullmatch(r"(\d{1,12})(?:\.0*|\s*-\s*\d+)?", label)
    return float(match[1]) if match else None


def _quantity(found: list[str], unit_of: str | None) -> str | None:
    named = [_QUANTITIES[term] for term in found if term in _QUANTITIES]
    if unit_of == "time" or "time" in named:
        return "time" if "time" in named or not named or "cycle" in named else None
    counts_cycles = "cycle" in named and set(named) <= {"cycle", "force"} and not unit_of
    if unit_of == "cycles" or counts_cycles or {"reversal", "count"} <= set(found):
        return "cycle"
    if "strain" in named and "stress" not in named and "force" not in named:
        return "strain"
    if named:
        return next((quantity for quantity in named if quantity != "cycle"), "cycle")
    if unit_of in ("stress", "force") and set(found) <= {"tensile", "tension", "compressive", *_EXTREMES}:
        return "stress"
    # One letter, as in "F (kN)", "Smax" or "e_true".
    match = re.fullmatch(r"(\w)(max|min|true|eng(?:ineering)?)?", "".join(found))
    return _SYMBOLS.get(match[1]) if match and (unit_of or match[2] or match[1] in "tn") else None


def _statistic(found: list[str]) -> str | None:
    if found.count("peak") > 1:
        return "range"
    if len(found) == 1 and found[0][1:] in ("max", "min"):
        return _STATISTICS[found[0][1:]]
    if {"mean", "peak"} <= set(found):
        return "mean"
    if "compressive" in found and {"max", "peak"}.intersection(found):
        return "valley"
    return next((statistic for term, statistic in _STATISTICS.items() if term in found), None)


def _rank(column: Column, found: list[str], quantity: str, unit_of: str | None) -> int:
    """Points for the words that mark the best of several columns. A larger weight overrules the smaller ones."""
    is_symbol = len("".join(words(column.name))) == 1
    rank = has_term(column.name, "total", "axial", "engineering", "measured") - ("processed" in found)
    rank -= 4 * is_true(column) + 4 * is_symbol
    if quantity == "strain":
        rank += 2 * ("mechanical" in found) - 8 * names_travel(column) - 6 * (unit_of == "length")
    if quantity == "cycle":
        # WaveMatrix also counts its waveform in quarters, and restarts that count in each step.
        rank -= 3 * ("waveform" in found) + counts_halves(column)
    if quantity == "time":
        within_cycle = has_term(column.name, "cycle", "cycles", "reversals")
        rank += (2 if "start" in found else -8 * within_cycle) - 2 * ("time" not in found)
    return rank
