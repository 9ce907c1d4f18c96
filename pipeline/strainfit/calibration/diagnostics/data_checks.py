"""Signs that the rows are not what a fit takes them for: consistent, separate tests with true lives."""

import numpy as np

from strainfit.calibration.model import DirectFit
from strainfit.calibration.regression.power_laws import Lines
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.models import Notice
from strainfit.core.wording import name_list

# Of the total strain. An uncertain modulus and a cyclically lowered one explain this much.
_MOST_MISMATCH = 0.1
# Of ln life. Real tests scatter far more, but a few may line up by chance: three on a line, or
# five on the four constants of the total curve.
_LEAST_SCATTER, _LEAST_SCATTER_OF_FEW = 0.01, 1e-4
# Two replicates may be rounded to the same figures. That so many are is no chance.
_FEWEST_REPEATS, _LEAST_REPEATED_SHARE = 3, 0.25
_SHORTEST_LIMIT = 1e5  # cycles


def slips(specimens: Specimens, lines: Lines, direct: DirectFit | None) -> list[Notice]:
    # Points from a curve repeat wherever a level does, which needs no warning of its own.
    return [
        *_inconsistencies(specimens),
        *(_no_scatter(lines, direct) or _repeats(specimens)),
        *_round_lives(specimens),
    ]


def _inconsistencies(specimens: Specimens) -> list[Notice]:
    """Signs of a wrong modulus, or of a range that was taken for an amplitude."""
    elastic_share = specimens.elastic / specimens.strain
    too_stiff = elastic_share > 1 + _MOST_MISMATCH
    unbalanced = np.abs(elastic_share + specimens.plastic / specimens.strain - 1) > 2 * _MOST_MISMATCH
    faults = {
        "stress_exceeds_elastic_line": (too_stiff, "Stress over modulus is well above the total strain"),
        "strains_do_not_add_up": (unbalanced & ~too_stiff, "Elastic and plastic strain do not add up to the total"),
    }
    advice = "Check the modulus, the units, and whether a range was given for an amplitude."
    return [
        Notice(code=code, message=f"{fault} for {name_list(specimens.named(which))}. {advice}")
        for code, (which, fault) in faults.items()
        if which.any()
    ]


def _no_scatter(lines: Lines, direct: DirectFit | None) -> list[Notice]:
    exact = [
        line.life_scatter < (_LEAST_SCATTER if np.sum(~line.runout) > 3 else _LEAST_SCATTER_OF_FEW)
        for law, line in lines.items()
        if law != "ramberg_osgood"
    ]
    if direct and direct.scatter is not None:
        exact.append(direct.scatter * np.log(10) < _LEAST_SCATTER_OF_FEW)
    if not exact or not all(exact):
        return []
    message = (
        "The lives lie within 1 % of the fitted lines, as points taken from a curve do and tests do not. The "
        "intervals and the design curve then allow for no scatter of the metal. For those, fit the tests themselves."
    )
    return [Notice(code="no_scatter", message=message)]


def _repeats(specimens: Specimens) -> list[Notice]:
    """Runouts at one level are alike by design, so only failures count."""
    failed = (specimens.cycles > 0) & ~specimens.runout
    values = np.column_stack([specimens.cycles, specimens.strain, specimens.stress, specimens.plastic])
    repeated = failed.copy()
    repeated[np.flatnonzero(failed)[np.unique(np.nan_to_num(values[failed]), axis=0, return_index=True)[1]]] = False
    if repeated.sum() < max(_FEWEST_REPEATS, _LEAST_REPEATED_SHARE * failed.sum()):
        return []
    message = (
        f"These specimens repeat the life and the amplitudes of another: {name_list(specimens.named(repeated))}. "
        "Each counts as a test of its own, so if they are copies, the intervals are too narrow. Remove any copies."
    )
    return [Notice(code="repeated_rows", message=message)]


def _round_lives(specimens: Specimens) -> list[Notice]:
    """A longest life such as 2,000,000 among unrounded ones is most likely where the tests were stopped."""
    failed = (specimens.cycles > 0) & ~specimens.runout
    longest = specimens.cycles[failed].max(initial=0)
    at_limit = failed & (specimens.cycles == longest)
    others = specimens.cycles[failed & ~at_limit]
    is_limit = longest >= _SHORTEST_LIMIT and _is_round(floats([longest]), 1).all()
    if not is_limit or 2 * _is_round(others, 2).sum() >= len(others) or np.any(specimens.cycles > longest):
        return []
    message = (
        f"The longest life is exactly {longest:,.0f} cycles, and counts as a failure: "
        f"{name_list(specimens.named(at_limit))}. If a test was stopped there unbroken, mark it as a runout."
    )
    return [Notice(code="possible_runout", message=message)]


def _is_round(cycles: FloatArray, figures: int) -> BoolArray:
    """Whether the cycles, or the reversals, have at most so many significant figures."""
    counts = np.array([cycles, 2 * cycles])
    return np.asarray(np.any(counts % 10 ** (np.floor(np.log10(counts)) + 1 - figures) == 0, axis=0))
