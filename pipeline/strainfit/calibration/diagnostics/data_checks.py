"""Checks for mistakes in the input: inconsistent amplitudes, rows that are not real tests, and unmarked runouts."""

from collections.abc import Iterator

import numpy as np

from strainfit.calibration.model import DirectFit
from strainfit.calibration.regression.power_laws import Lines
from strainfit.calibration.specimens import Specimens
from strainfit.core.arrays import BoolArray, FloatArray, floats
from strainfit.core.catalogue import diagnostics as codes
from strainfit.core.models import Notice
from strainfit.core.wording import name_list

# Fractions of the total strain. An uncertain modulus, or one that cycling has lowered, can explain this much.
MAX_ELASTIC_EXCESS = 0.1
MAX_STRAIN_SUM_ERROR = 0.2
# The standard deviation of ln(life). Real tests scatter far more.
MIN_SCATTER = 0.01
# A few points can fit closely by chance: three on a line, or five on the total strain curve with its four constants.
FEW_FAILURES, MIN_SCATTER_OF_FEW = 3, 1e-4
# Two replicates can be rounded to the same values by chance, but not this many.
MIN_REPEATS, MIN_REPEATED_FRACTION = 3, 0.25
# Tests are seldom stopped as runouts before this number of cycles.
MIN_RUNOUT_CYCLES = 1e5
# A cycle limit has few significant figures. That shows nothing if this fraction of the other lives is rounded too.
LIMIT_FIGURES, ROUNDED_FIGURES, MAX_ROUNDED_FRACTION = 1, 2, 0.5


def check_data(specimens: Specimens, lines: Lines, direct: DirectFit | None) -> list[Notice]:
    """The warnings of all checks in this module."""
    # Points from a curve are identical within each level, which needs no second warning.
    not_real_tests = [*_no_scatter(lines, direct)] or _repeated_rows(specimens)
    return [*_inconsistent_amplitudes(specimens.as_tested), *not_real_tests, *_possible_runout(specimens)]


def _inconsistent_amplitudes(specimens: Specimens) -> Iterator[Notice]:
    elastic, plastic = specimens.elastic / specimens.strain, specimens.plastic / specimens.strain
    excess = elastic > 1 + MAX_ELASTIC_EXCESS
    wrong_sum = (np.abs(elastic + plastic - 1) > MAX_STRAIN_SUM_ERROR) & ~excess
    for code, affected, cause in (
        (codes.STRESS_EXCEEDS_ELASTIC_LINE, excess, "The elastic strain σ/E is clearly larger than the total strain"),
        (codes.STRAINS_DO_NOT_ADD_UP, wrong_sum, "The elastic and plastic strains do not add up to the total strain"),
    ):
        if affected.any():
            yield code.notice(
                f"{cause} for {name_list(specimens.named(affected))}. Check the modulus, the units, and whether a "
                "range was given instead of an amplitude."
            )


def _no_scatter(lines: Lines, direct: DirectFit | None) -> Iterator[Notice]:
    exact = [
        line.life_scatter < (MIN_SCATTER if np.sum(~line.runout) > FEW_FAILURES else MIN_SCATTER_OF_FEW)
        for law, line in lines.items()
        if law != "ramberg_osgood"
    ]
    if direct and direct.scatter is not None:
        exact.append(direct.scatter * np.log(10) < MIN_SCATTER_OF_FEW)
    if exact and all(exact):
        yield codes.NO_SCATTER.notice(
            f"The lives scatter by less than {100 * MIN_SCATTER:g} % about the fitted lines, so they were probably "
            "taken from a curve. The confidence intervals and the design curve then do not include the scatter of the "
            "material. If you need them, fit the original test results."
        )


def _repeated_rows(specimens: Specimens) -> Iterator[Notice]:
    """Only failures are compared, because runouts at one level are expected to be identical."""
    failed = (specimens.cycles > 0) & ~specimens.runout
    values = np.column_stack([specimens.cycles, specimens.strain, specimens.stress, specimens.plastic])
    repeated = failed.copy()
    repeated[np.flatnonzero(failed)[np.unique(np.nan_to_num(values[failed]), axis=0, return_index=True)[1]]] = False
    if repeated.sum() >= max(MIN_REPEATS, MIN_REPEATED_FRACTION * failed.sum()):
        yield codes.REPEATED_ROWS.notice(
            "These specimens have the same life and amplitudes as another specimen: "
            f"{name_list(specimens.named(repeated))}. Each row counts as a separate test, so copied rows make the "
            "confidence intervals too narrow. Remove any copies."
        )


def _possible_runout(specimens: Specimens) -> Iterator[Notice]:
    """A longest life such as 2,000,000 among unrounded lives is probably the cycle limit of the tests."""
    failed = (specimens.cycles > 0) & ~specimens.runout
    longest = specimens.cycles[failed].max(initial=0)
    at_limit = failed & (specimens.cycles == longest)
    others = specimens.cycles[failed & ~at_limit]
    is_limit = longest >= MIN_RUNOUT_CYCLES and _is_round(floats([longest]), LIMIT_FIGURES).all()
    others_are_exact = _is_round(others, ROUNDED_FIGURES).sum() < MAX_ROUNDED_FRACTION * len(others)
    if is_limit and others_are_exact and not np.any(specimens.cycles > longest):
        yield codes.POSSIBLE_RUNOUT.notice(
            f"The longest life is exactly {longest:,.0f} cycles, and it is counted as a failure: "
            f"{name_list(specimens.named(at_limit))}. If a test was stopped there without failure, mark it as a runout."
        )


def _is_round(cycles: FloatArray, figures: int) -> BoolArray:
    """Whether each life, in cycles or in reversals, has at most this number of significant figures."""
    counts = np.array([cycles, 2 * cycles])
    return np.asarray(np.any(counts % 10 ** (np.floor(np.log10(counts)) + 1 - figures) == 0, axis=0))
