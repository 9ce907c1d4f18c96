"""The Basquin, Coffin-Manson and Ramberg-Osgood laws: their regression lines, constants and warnings."""

import numpy as np

from strainfit.calibration.model import Regression
from strainfit.calibration.regression.line import MIN_POINTS, Line, fit_line
from strainfit.calibration.specimens import Specimens
from strainfit.calibration.uncertainty.cyclic_curve import with_instrumental_uncertainty
from strainfit.calibration.uncertainty.distribution import CONSTANTS_OF, PowerLaw
from strainfit.core.catalogue import regression as codes
from strainfit.core.catalogue.reduction import NO_MODULUS
from strainfit.core.models import Estimate, Notice, Severity
from strainfit.core.numbers import format_number
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import SYMBOLS, listing

Lines = dict[PowerLaw, Line]
# A warning, its severity, and the part of its message that follows the names of the constants.
_Problem = tuple[WarningType, Severity, str]

# Any two levels lie on a straight line, so only a third can show whether a power law holds.
MIN_LEVELS = 3
GIVE_MODULUS = "Give E with --modulus, or as `modulus` in the config."
# Each law's title, the trend that it describes, and the warning if the tests show the opposite trend.
_LAWS: dict[PowerLaw, tuple[str, str, WarningType]] = {
    "basquin": ("Basquin's law", "stress decreases with life", codes.B_NOT_NEGATIVE),
    "coffin_manson": ("the Coffin-Manson law", "plastic strain decreases with life", codes.C_NOT_NEGATIVE),
    "ramberg_osgood": ("the Ramberg-Osgood curve", "stress increases with plastic strain", codes.N_NOT_POSITIVE),
}


def fit_law(law: PowerLaw, specimens: Specimens, seed: int, through: tuple[float, float] | None = None) -> Line | None:
    """Runouts are censored in the two life laws. In the cyclic curve, their hysteresis loops are ordinary points."""
    chosen = specimens.chosen(law)
    censored = specimens.runout & (law != "ramberg_osgood")
    specimens = specimens.for_law(law)
    if specimens.levels(chosen & ~censored) <= 1:
        return None
    base = np.log((specimens.plastic if law == "ramberg_osgood" else 2 * specimens.cycles)[chosen])
    amplitude = np.log((specimens.plastic if law == "coffin_manson" else specimens.strength)[chosen])
    line = fit_line(
        specimens.named(chosen), base, amplitude, censored[chosen], specimens.settings.regress, seed, through
    )
    if line and specimens.conversion and specimens.conversion.source == "fitted":
        return line.with_further_constant()
    return with_instrumental_uncertainty(line, specimens, chosen) if line and law == "ramberg_osgood" else line


def fit_laws(specimens: Specimens, seed: int) -> Lines:
    return {law: line for law in CONSTANTS_OF if (line := fit_law(law, specimens, seed))}


def constants_of(lines: Lines, specimens: Specimens) -> dict[str, Estimate]:
    """The constants per reversal, and B and C per cycle, which are the amplitudes at two reversals."""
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


def valid_lines(lines: Lines) -> Lines:
    """The lines whose slope is significant and has the sign that their law requires."""
    return {law: line for law, line in lines.items() if line.has_slope and not _wrong_sign(law, line)}


def usable_laws(lines: Lines, specimens: Specimens) -> list[PowerLaw]:
    """The laws whose constants can be used, even if another law flags the fit."""
    return [law for law, line in valid_lines(lines).items() if not _insufficient_data(law, line, specimens)]


def regression_summary(law: PowerLaw, line: Line, specimens: Specimens) -> Regression:
    """The line in base-10 logarithms and in cycles, as a spreadsheet would give it."""
    stress = "stress_amplitude" if specimens.has_stress else "elastic_strain_amplitude"
    base = "plastic_strain_amplitude" if law == "ramberg_osgood" else "cycles"
    amplitude = "plastic_strain_amplitude" if law == "coffin_manson" else stress
    reversals = 0.0 if law == "ramberg_osgood" else float(np.log(2))  # the line is in reversals
    inverse = line.uncertainty.inverse
    x, y_offset = (0.0, reversals) if inverse else (reversals, 0.0)
    intercept = line.height + line.slope * (x - line.uncertainty.pivot)
    value, low, high = (np.array([intercept, *line.height_limits(x)]) - y_offset) / np.log(10)
    return Regression(
        response=base if inverse else amplitude,
        regressor=amplitude if inverse else base,
        intercept=Estimate(value=value, low=low, high=high),
        slope=Estimate(value=line.slope, low=line.slope_limits[0], high=line.slope_limits[1]),
        scatter=line.uncertainty.scatter / np.log(10),
        specimens=len(line.specimens),
        runouts=int(line.runout.sum()),
        levels=specimens.for_law(law).levels(specimens.chosen(law)),
    )


def check_laws(lines: Lines, specimens: Specimens) -> list[Notice]:
    """The warnings for laws that have no constants, or constants that must not be used."""
    notices = _missing_columns(specimens)
    has_life = bool(np.any(specimens.cycles > 0))
    possible: dict[PowerLaw, bool] = {
        "basquin": has_life and bool(np.any(specimens.strength > 0)),
        "coffin_manson": has_life and specimens.has_plastic,
        "ramberg_osgood": specimens.has_stress and specimens.has_plastic,
    }
    # Laws that lack data in the same way share one message.
    affected: dict[_Problem, list[str]] = {}
    for law in filter(possible.get, CONSTANTS_OF):
        if problem := _insufficient_data(law, lines.get(law), specimens):
            affected.setdefault(problem, []).extend(SYMBOLS[name] for name in CONSTANTS_OF[law])
        if law in lines:
            notices += _wrong_sign(law, lines[law])
    for (warning, severity, predicate), symbols in affected.items():
        notices.append(warning.notice(f"{listing(symbols)} {predicate}", severity))
    return notices + _insignificant_slopes(lines)


def check_slope(law: PowerLaw, line: Line) -> list[Notice]:
    return _wrong_sign(law, line) + _insignificant_slopes({law: line})


def _exponent_text(law: PowerLaw, line: Line) -> str:
    return f"{SYMBOLS[CONSTANTS_OF[law][1]]} = {format_number(line.exponent, 3)}"


def _wrong_sign(law: PowerLaw, line: Line) -> list[Notice]:
    must_rise = law == "ramberg_osgood"
    if (line.exponent > 0) == must_rise:
        return []
    title, trend, warning = _LAWS[law]
    message = (
        f"{_exponent_text(law, line)} is not {'positive' if must_rise else 'negative'}. The tests do not show that "
        f"{trend}, so {title} does not apply. Check for mixed test conditions or a specimen with wrong values."
    )
    return [warning.notice(message)]


def _insignificant_slopes(lines: Lines) -> list[Notice]:
    flat = [f"{_LAWS[law][0]} ({_exponent_text(law, line)})" for law, line in lines.items() if not line.has_slope]
    inverse = any(line.uncertainty.inverse for line in lines.values())
    message = (
        f"The regression slope does not differ significantly from zero for {listing(flat)}. "
        f"{'The confidence intervals of those constants are therefore unbounded. ' if inverse else ''}"
        "Test more specimens, over a wider range of amplitudes."
    )
    return [codes.SLOPE_NOT_SIGNIFICANT.notice(message)] if flat else []


def _insufficient_data(law: PowerLaw, line: Line | None, specimens: Specimens) -> _Problem | None:
    chosen = specimens.chosen(law)
    uncensored = chosen & ~(specimens.runout & (law != "ramberg_osgood"))
    count, levels = int(uncensored.sum()), specimens.for_law(law).levels(uncensored)
    kind = "specimens" if np.array_equal(uncensored, chosen) else "failed specimens"
    advice = f"Test at {MIN_LEVELS} or more amplitude levels."
    if count < MIN_POINTS:
        # A high-cycle series has almost no plastic strain, but its Basquin line is still valid.
        elastic_only = np.sum(specimens.chosen("basquin") & ~specimens.runout) >= MIN_POINTS
        if elastic_only and specimens.controlled == "stress":
            text = f"are not fitted, because fewer than {MIN_POINTS} {kind} have enough plastic strain."
            return codes.TOO_FEW_POINTS, "note", f"{text} This is usual in stress-life tests."
        needed = f"{MIN_POINTS} {kind}{' with enough plastic strain' if elastic_only else ''}"
        text = f"cannot be fitted. The fit needs at least {needed}, but has {count}. Test more specimens"
        text += " at higher amplitudes." if elastic_only else "."
        return codes.TOO_FEW_POINTS, "caution" if elastic_only else "critical", text
    if levels <= 1:
        return codes.TOO_FEW_LEVELS, "critical", f"cannot be fitted, because all {kind} are at one level. {advice}"
    if line is None:
        text = "cannot be fitted, because the lives, stresses or plastic strains are the same at all amplitude levels."
        return codes.DEGENERATE_POINTS, "critical", f"{text} Check for values that were copied between specimens."
    text = f"come from {kind} at only {levels} amplitude levels, which cannot show whether a power law holds. {advice}"
    return (codes.TOO_FEW_LEVELS, "critical", text) if levels < MIN_LEVELS else None


def _missing_columns(specimens: Specimens) -> list[Notice]:
    notices = []
    if not np.any(specimens.cycles > 0):
        message = f"No specimen has a life, so only K' and n' can be fitted. {codes.NO_LIVES.remedy}"
        notices.append(codes.NO_LIVES.notice(message))
    # Stress-life tests need no modulus.
    if specimens.has_stress and specimens.modulus is None and (specimens.has_plastic or np.any(specimens.strain > 0)):
        lost = "B" if specimens.has_plastic else "B, εf', c, C, K' and n'"
        message = f"No modulus is given, so {lost} cannot be computed. {GIVE_MODULUS}"
        notices.append(NO_MODULUS.notice(message))
    elif not specimens.has_plastic:
        message = "No plastic or total strain is known, so εf', c, C, K' and n' are not fitted."
        notices.append(codes.NO_STRAINS.notice(message))
    if not specimens.has_stress:
        missing, lost = ("modulus", "σf'") if np.any(specimens.elastic > 0) else ("elastic strain", "σf', b, B")
        message = f"Neither the stress nor the {missing} is known, so {lost}, K' and n' are not fitted."
        notices.append(codes.NO_STRESSES.notice(message))
    return notices
