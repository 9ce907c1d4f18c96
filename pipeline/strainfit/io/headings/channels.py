"""What a column holds, as far as its heading tells, in English, German, French and Spanish."""

import re
from dataclasses import dataclass
from typing import Literal

from strainfit.io.headings.parsing import Column, words
from strainfit.io.units import quantity_of

Quantity = Literal["time", "cycle", "stress", "force", "strain", "travel"]
Statistic = Literal["peak", "valley", "amplitude", "range", "mean"]


def _set(text: str) -> frozenset[str]:
    return frozenset(text.split())


_QUANTITIES: dict[Quantity, frozenset[str]] = {
    "time": _set("time runtime zeit temps tiempo"),
    "cycle": _set("cycle cycles cyc zyklus zyklen lastspiel schwingspiel lastwechsel ciclo ciclos segments reversals"),
    "stress": _set("stress sigma sig σ spannung contrainte esfuerzo"),
    "force": _set("force load kraft last fuerza carga charge effort"),
    "strain": _set(
        "strain epsilon eps ε dehnung extensometer extensometre extensometro extenso deform deformation deformacion "
        "verformung elongation allongement verlangerung langenanderung"
    ),
    "travel": _set(
        "displacement disp position pos crosshead stroke travel extension actuator lvdt weg traverse kolben hub "
        "deplacement desplazamiento posicion"
    ),
}
_STATISTICS: dict[Statistic, frozenset[str]] = {
    "valley": _set("min minimum minimal minimale valley trough lower bottom unter untere minima minimo valle"),
    "peak": _set("max maximum maximal maximale peak upper top ober obere maxima maximo pico spitze spitzenwert"),
    "amplitude": _set("amp ampl amplitude amplitud ausschlag"),
    "range": _set("range bereich schwingbreite delta δ"),
    "mean": _set("mean mittel mittelwert mittlere moyenne"),
}
# A column with one of these words is not the measured axial channel.
_NOT_MEASURED = _set(
    "command cmd setpoint set demand target error limit rate ratio speed velocity modulus stiffness energy drop step "
    "plastic inelastic elastic thermal transverse transversal trans lateral diametral radial hoop shear torsion "
    "torsional soll sollwert quer schub plastische elastische geschwindigkeit verhaltnis modul consigne "
    "commande vitesse frequency frequenz period duration hold desired remaining direction mode state"
)
_STEMS = re.compile(
    "(σ|ε|lastspiel|schwingspiel|lastwechsel|schwingbreite|geschwindigkeit|verhaltnis|extensometer|langenanderung|amplitude"
    "|ausschlag|spannung|dehnung|kraft|zyklus|zyklen|zeit|weg$|traverse|kolben|gesamt|^soll|^quer|^schub|^halb|^ober"
    "|^unter|^mittel(?!wert)|stress|strain|^load(?=m|a)|^force(?=m|a)|^cycle(?=[cn]))"
)
_SYMBOLS: dict[str, Quantity] = {"t": "time", "n": "cycle", "f": "force", "p": "force", "s": "stress", "e": "strain"}
_GERMAN_EXTREMES = {
    symbol + index: [symbol, statistic] for symbol in "fσε" for index, statistic in (("o", "max"), ("u", "min"))
}
_COUNT = _set("count counts counter zahler recuento compteur")
_COMPRESSIVE = _set("compressive compression comp druck")
_EXTREMES = _STATISTICS["peak"] | _STATISTICS["valley"]
_TRUE = _set("true wahre wahr vraie logarithmic log")
_PREFERRED = _set("total gesamt running axial longitudinal engineering eng technische feedback actual measured")
_UNITS_ALLOWED = {
    "time": {"time"},
    "cycle": {"cycles", "strain", "other", "force"},  # "[-]", "(#)", "(N)"
    "stress": {"stress", "force"},
    "force": {"force", "stress"},
    "strain": {"strain", "length"},
    "travel": {"length", "strain"},
}


@dataclass(frozen=True)
class ChannelMeaning:
    """Among columns that hold the same, the one with the highest `rank` is used."""

    quantity: Quantity
    statistic: Statistic | None = None
    rank: int = 0


def terms(column: Column) -> list[str]:
    """The heading's words, with compounds such as Standardkraft and maxstress taken apart."""
    return [part for word in words(column.name) for part in _STEMS.split(word) if part]


def is_true(column: Column) -> bool:
    return bool(_TRUE.intersection(terms(column)))


def counts_halves(column: Column) -> bool:
    return bool({"half", "halb", "halfcycle", "segment", "segments", "reversal", "reversals"} & set(terms(column)))


def names_count(column: Column) -> bool:
    return bool(_COUNT.intersection(terms(column)))


def names_compression(column: Column) -> bool:
    return bool(_COMPRESSIVE.intersection(terms(column)))


def names_travel(column: Column) -> bool:
    """Whether the heading speaks of the crosshead or the actuator. A nominal strain is one taken from the crosshead."""
    found = set(terms(column))
    return bool(found & _QUANTITIES["travel"] or "nominelle" in found) and not names_extensometer(column)


def names_extensometer(column: Column) -> bool:
    return any(term.startswith("extenso") for term in terms(column))


def names_strain(column: Column) -> bool:
    """Whether a value without a unit can be taken as mm/mm. That of an "extensometer" may as well be in mm."""
    return bool({"strain", "epsilon", "eps", "ε", "e", "emax", "emin", "dehnung"}.intersection(terms(column)))


def meaning(column: Column) -> ChannelMeaning | None:
    found = terms(column)
    found = _GERMAN_EXTREMES.get("".join(found), found)
    measures = quantity_of(column.unit) if column.unit else None
    quantity = _quantity(found, measures)
    if quantity is None or _NOT_MEASURED.intersection(found):
        return None
    # "Stress at peak" is the peak stress, but "Strain at max stress" and "Load at break" are no channels.
    if {"at", "bei"}.intersection(found) and found[-1] not in _EXTREMES:
        return None
    if measures is not None and measures not in _UNITS_ALLOWED[quantity]:
        return None
    if quantity in ("stress", "force") and measures:
        quantity = "stress" if measures == "stress" else "force"
    return ChannelMeaning(quantity, _statistic(found), _rank(column, found, quantity, measures))


def _quantity(found: list[str], measures: str | None) -> Quantity | None:
    named = [quantity for term in found for quantity, known in _QUANTITIES.items() if term in known]
    if measures == "time" or "time" in named:
        return "time" if "time" in named or not named or "cycle" in named else None
    halves = {"segment", "reversal"}.intersection(found) and _COUNT.intersection(found)
    if measures == "cycles" or halves or ("cycle" in named and set(named) <= {"cycle", "force"} and not measures):
        return "cycle"
    if "strain" in named and "stress" not in named and "force" not in named:
        return "strain"
    if named:
        return next((quantity for quantity in named if quantity != "cycle"), "cycle")
    if measures in ("stress", "force") and set(found) <= {"tensile", "tension", *_COMPRESSIVE, *_EXTREMES}:
        return "stress"
    return _symbol(found, measures)


def _symbol(found: list[str], measures: str | None) -> Quantity | None:
    """One letter, as in "F (kN)", "Smax" or "e_true"."""
    match = re.fullmatch(r"(\w)(max|min|true|eng)?", "".join(found))
    quantity = _SYMBOLS.get(match[1]) if match else None
    return quantity if match and (measures or match[2] or match[1] in "tn") else None


def _statistic(found: list[str]) -> Statistic | None:
    if found.count("peak") + found.count("spitze") > 1:
        return "range"
    if len(found) == 1 and found[0][1:] in ("max", "min"):
        found = [found[0][1:]]
    if _STATISTICS["mean"].intersection(found) and {"peak", "spitze"}.intersection(found):
        return "mean"
    if _COMPRESSIVE.intersection(found) and _STATISTICS["peak"].intersection(found):
        return "valley"
    return next((statistic for statistic, known in _STATISTICS.items() if known.intersection(found)), None)


def _rank(column: Column, found: list[str], quantity: Quantity, measures: str | None) -> int:
    rank = int(bool(_PREFERRED.intersection(found))) - 4 * is_true(column) - 4 * (len("".join(found)) == 1)
    rank -= bool({"ultimate", "absolute", "abs", "filtered", "smoothed"}.intersection(found))
    if quantity == "strain":
        rank += (
            2 * bool({"average", "avg", "mechanical", "mech", "mechanische"}.intersection(found))
            - 8 * names_travel(column)
            - 6 * (measures == "length")
        )
    if quantity == "cycle":
        # WaveMatrix counts its waveform in quarters beside the cycles of the test, and anew in each step.
        rank -= 3 * bool({"waveform", "wellenform"}.intersection(found)) + counts_halves(column)
    if quantity == "time":
        rank += 2 * ("start" in found) - 8 * bool(_QUANTITIES["cycle"].intersection(found) and "start" not in found)
        rank -= 2 * (not any(term in _QUANTITIES["time"] for term in found))
    return rank


_CYCLE_IN_TEXT = re.compile(r"(?:cycles?|cyc|zyklus|zyklen|lastspiel|ciclo)[\s_:=#.]*(?:n[or°]\.?\s*)?(\d{1,12})", re.I)


def cycle_in_text(label: str) -> float | None:
    """400 for "49% Nf: Cycle 400-401"."""
    match = _CYCLE_IN_TEXT.search(label) or re.fullmatch(r"(\d{1,12})(?:\.0*|\s*-\s*\d+)?", label)
    return float(match[1]) if match else None
