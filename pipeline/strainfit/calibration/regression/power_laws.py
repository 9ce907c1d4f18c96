"""Basquin's, Coffin and Manson's, and Ramberg and Osgood's laws: their lines, constants and flags."""

import numpy as np

from strainfit.calibration.model import SYMBOLS, Regression
from strainfit.calibration.regression.line import Line, fit_line
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.cyclic_curve import at_set_strains
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw
from strainfit.core.arrays import FloatArray
from strainfit.core.models import Estimate, Notice, Severity
from strainfit.core.numbers import format_number
from strainfit.core.wording import listing
from strainfit.model.settings.calibration import CalibrationSettings

Lines = dict[PowerLaw, Line]

LEAST_LEVELS = 3
_TITLES: dict[PowerLaw, str] = {
    "basquin": "Basquin's law",
    "coffin_manson": "the Coffin-Manson law",
    "ramberg_osgood": "the Ramberg-Osgood curve",
}
_TRENDS: dict[PowerLaw, str] = {
    "basquin": "stress falls with life",
    "coffin_manson": "plastic strain falls with life",
    "ramberg_osgood": "stress rises with plastic strain",
}


def base_and_amplitude(law: PowerLaw, specimens: Specimens) -> tuple[FloatArray, FloatArray]:
    if law == "ramberg_osgood":
        return specimens.plastic, specimens.stress
    return 2 * specimens.cycles, specimens.strength if law == "basquin" else specimens.plastic


def fit_law(
    law: PowerLaw,
    specimens: Specimens,
    settings: CalibrationSettings,
    seed: int,
    through: tuple[float, float] | None = None,
) -> Line | None:
    """A runout's loop is as good as any other, so it is a bound only where life is fitted."""
    chosen = specimens.chosen(law, settings)
    bounded = specimens.runout & (law != "ramberg_osgood")
    if specimens.levels(chosen & ~bounded) < 2:
        return None
    base, amplitude = (np.log(values[chosen]) for values in base_and_amplitude(law, specimens))
    line = fit_line(specimens.named(chosen), base, amplitude, bounded[chosen], settings.regress, seed, through)
    return at_set_strains(line, specimens, chosen) if line and law == "ramberg_osgood" else line


def fit_laws(specimens: Specimens, settings: CalibrationSettings, seed: int) -> Lines:
    return {law: line for law in CONSTANTS_OF if (line := fit_law(law, specimens, settings, seed))}


def constants_of(lines: Lines, specimens: Specimens) -> dict[str, Estimate]:
    """Per reversal, and at two reversals, which is per cycle."""
    constants = {}
    for law, line in lines.items():
        coefficient, exponent = CONSTANTS_OF[law]
        constants[exponent] = line.exponent_estimate()
        if law != "basquin" or specimens.has_stress:
            constants[coefficient] = line.amplitude_estimate()
    if "basquin" in lines and specimens.strength_modulus:
        constants["B"] = lines["basquin"].amplitude_estimate(2, specimens.strength_modulus)
    if "coffin_manson" in lines:
        constants["C"] = lines["coffin_manson"].amplitude_estimate(2)
    return constants


def is_sound(law: PowerLaw, line: Line) -> bool:
    """Whether the line surely slopes the way that its law does."""
    return line.has_slope and (line.exponent > 0) == (law == "ramberg_osgood")


def describe(law: PowerLaw, line: Line, specimens: Specimens, settings: CalibrationSettings) -> Regression:
    chosen = specimens.chosen(law, settings)
    stress = "stress_amplitude" if specimens.has_stress else "elastic_strain_amplitude"
    base = "plastic_strain_amplitude" if law == "ramberg_osgood" else "cycles"
    amplitude = "plastic_strain_amplitude" if law == "coffin_manson" else stress
    reversals = 0.0 if law == "ramberg_osgood" else float(np.log(2))  # the line is in reversals
    inverse = line.uncertainty.inverse
    x, less = (0.0, reversals) if inverse else (reversals, 0.0)
    intercept = line.height + line.slope * (x - line.uncertainty.pivot)
    value, low, high = (np.array([intercept, *line.height_limits(x)]) - less) / np.log(10)
    return Regression(
        response=base if inverse else amplitude,
        regressor=amplitude if inverse else base,
        intercept=Estimate(value=value, low=low, high=high),
        slope=Estimate(value=line.slope, low=line.slope_limits[0], high=line.slope_limits[1]),
        scatter=line.uncertainty.scatter / np.log(10),
        specimens=len(line.specimens),
        runouts=int(line.runout.sum()),
        levels=specimens.levels(chosen),
    )


def judge_laws(lines: Lines, specimens: Specimens, settings: CalibrationSettings) -> list[Notice]:
    """Why a law has no constants, or meaningless ones."""
    notices = _missing_columns(specimens)
    has_life = bool(np.any(specimens.cycles > 0))
    possible: dict[PowerLaw, bool] = {
        "basquin": has_life and bool(np.any(specimens.strength > 0)),
        "coffin_manson": has_life and specimens.has_plastic,
        "ramberg_osgood": specimens.has_stress and specimens.has_plastic,
    }
    # Laws that fall short in the same way share one message.
    shortfalls: dict[tuple[str, Severity, str], list[PowerLaw]] = {}
    for law in (law for law in CONSTANTS_OF if possible[law]):
        if shortfall := _shortfall(law, lines.get(law), specimens, settings):
            shortfalls.setdefault(shortfall, []).append(law)
        if law in lines:
            notices += _wrong_sign(law, lines[law])
    for (code, severity, text), laws in shortfalls.items():
        names = listing([SYMBOLS[name] for law in laws for name in CONSTANTS_OF[law]])
        notices.append(Notice(code=code, message=text.format(names=names), severity=severity))
    return notices + _flat(lines)


def judge_slope(law: PowerLaw, line: Line) -> list[Notice]:
    return _wrong_sign(law, line) + _flat({law: line})


def _stated(law: PowerLaw, line: Line) -> str:
    return f"{SYMBOLS[CONSTANTS_OF[law][1]]} = {format_number(line.exponent, 3)}"


def _wrong_sign(law: PowerLaw, line: Line) -> list[Notice]:
    if (line.exponent > 0) == (law == "ramberg_osgood"):
        return []
    sign = "positive" if law == "ramberg_osgood" else "negative"
    message = (
        f"{_stated(law, line)} is not {sign}: these tests do not show that {_TRENDS[law]}, so {_TITLES[law]} does not "
        "apply. Look for mixed conditions or a mistaken specimen."
    )
    return [Notice(code=f"{CONSTANTS_OF[law][1]}_not_{sign}", message=message, severity="critical")]


def _flat(lines: Lines) -> list[Notice]:
    flat = {law: line for law, line in lines.items() if not line.has_slope}
    if not flat:
        return []
    laws = listing([f"{_TITLES[law]} ({_stated(law, line)})" for law, line in flat.items()])
    unbounded = ", so those constants have no bounded interval" if next(iter(flat.values())).uncertainty.inverse else ""
    message = (
        f"The tests cannot tell the slope from zero for {laws}{unbounded}. "
        "Test more specimens, over a wider range of amplitudes."
    )
    return [Notice(code="slope_not_significant", message=message, severity="critical")]


def _shortfall(
    law: PowerLaw, line: Line | None, specimens: Specimens, settings: CalibrationSettings
) -> tuple[str, Severity, str] | None:
    chosen = specimens.chosen(law, settings)
    counted = chosen & ~(specimens.runout & (law != "ramberg_osgood"))
    count, levels = int(counted.sum()), specimens.levels(counted)
    kind = "specimens" if np.array_equal(counted, chosen) else "failed specimens"
    if count < 3:
        # A high-cycle series has no plastic strain to speak of, and its Basquin line is none the worse for that.
        elastic_only = law != "basquin" and np.sum(specimens.chosen("basquin", settings) & ~specimens.runout) >= 3
        where = " with enough plastic strain" if elastic_only else ""
        text = f"{{names}} cannot be fitted: that takes three {kind}{where}, and there {_are(count)}."
        return "too_few_points", "caution" if elastic_only else "critical", text
    if levels < 2:
        text = f"{{names}} cannot be fitted: all {kind} are at one level of amplitude. Test at three levels or more."
        return "too_few_levels", "critical", text
    if line is None:
        text = "{names} cannot be fitted: the lives, stresses or plastic strains do not change from level to level."
        return "degenerate_points", "critical", text
    if levels < LEAST_LEVELS:
        text = (
            f"{{names}} rest on {kind} at only two levels of amplitude, which cannot show whether a power law holds. "
            "Test at a third level."
        )
        return "too_few_levels", "critical", text
    return None


def _missing_columns(specimens: Specimens) -> list[Notice]:
    notices = []
    if not np.any(specimens.cycles > 0):
        notices.append(Notice(code="no_lives", message="No life is known, so only K' and n' can be fitted."))
    if specimens.has_stress and specimens.modulus is None:
        lost = "B is" if specimens.has_plastic else "B, εf', c, C, K' and n' are"
        message = f"No modulus is given, so {lost} left out. Give E with --modulus, or as `modulus` in the config."
        if not specimens.has_plastic and not np.any(specimens.strain > 0):
            message += " All but B also need a strain amplitude."
        notices.append(Notice(code="no_modulus", message=message))
    elif not specimens.has_plastic:
        message = "No plastic or total strain is known, so εf', c, C, K' and n' are left out."
        notices.append(Notice(code="no_strains", message=message, severity="note"))
    if not specimens.has_stress:
        has_elastic = np.any(specimens.elastic > 0)
        lost = "modulus is known, so σf'," if has_elastic else "elastic strain is known, so σf', b, B,"
        message = f"No stress or {lost} K' and n' are left out."
        notices.append(Notice(code="no_stresses", message=message, severity="note"))
    return notices


def _are(count: int) -> str:
    return ("is none", "is one", "are two")[count]
