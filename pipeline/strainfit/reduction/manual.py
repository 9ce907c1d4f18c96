"""Applies the user's changes to the lives of a reduced specimen. No file is read again."""

from collections.abc import Iterator

from strainfit.core.catalogue import criteria as codes
from strainfit.core.catalogue.campaign import RUNOUT_BY_HAND
from strainfit.core.catalogue.reduction import AMPLITUDE_VARIES, LIFE_BEYOND_RECORD, LIFE_BY_HAND
from strainfit.core.models import Notice
from strainfit.core.warning_type import WarningType
from strainfit.model.manual import ManualChanges
from strainfit.reduction.criteria.indicators import MIN_LOGGED_FRACTION
from strainfit.reduction.model import Life, ReducedSpecimen, Reduction
from strainfit.reduction.stable_loop import with_stable_loops

_NO_LIFE = Life(cycles=None, status="invalid")
_FAILED = ("detected", "at_fracture")
# These warnings ask how the test ended. A stated fracture or runout answers them.
_ABOUT_THE_ENDING = (codes.ENDED_BEFORE_FRACTURE, codes.SUDDEN_DROP, codes.LOAD_LOST, codes.ENDING_UNKNOWN)
_ABOUT_THE_DETECTION = tuple(each for each in vars(codes).values() if isinstance(each, WarningType))


def apply_manual_changes(reduced: ReducedSpecimen, changes: ManualChanges) -> Reduction:
    """The summary with the changed lives, their stable loops and their warnings.

    Each changed life keeps the result of the detection in `automatic`.
    """
    summary = reduced.summary
    if not changes:
        return summary
    lives = dict(summary.lives)
    if changes.fracture:
        cycle = _last_loaded(summary) if changes.fracture == "end" else changes.fracture
        lives = {name: _broken_at(cycle, name, life) for name, life in lives.items()}
    if changes.life:
        lives = dict.fromkeys(lives, Life(cycles=changes.life, status="detected"))
    censored = [name for name, life in lives.items() if changes.runout and life.status in _FAILED]
    lives |= {name: lives[name].model_copy(update={"status": "runout"}) for name in censored}
    for name, own in changes.lives.items():
        lives[name] = Life(cycles=own.cycles, status="runout" if own.runout else "detected", reason=own.reason)
    for name, life in lives.items():
        if life is not (automatic := summary.lives.get(name, _NO_LIFE)):
            lives[name] = life.model_copy(update={"automatic": automatic, "reason": life.reason or changes.reason})

    notices = [*_remaining_notices(summary, changes), *_change_notices(summary, changes, lives)]
    if names := ", ".join(name for name in censored if name not in changes.lives):
        message = f"The sheet marks this test as a runout, so its lives under {names} are lower bounds."
        notices.append(RUNOUT_BY_HAND.notice(message))
    changed = summary.model_copy(update={"lives": lives, "warnings": notices})
    return with_stable_loops(changed, reduced.table, reduced.stable_loop_settings)


def _last_loaded(summary: Reduction) -> int:
    return summary.last_loaded_cycle or summary.cycles


def _broken_at(cycle: int, name: str, life: Life) -> Life:
    """A criterion that was met before the fracture keeps its life.

    One that was not met ends at the fracture. If the record ends long before that, it may have been met in between,
    so its life remains a lower bound.
    """
    if name == "fracture":
        return life if (life.cycles, life.status) == (cycle, "detected") else Life(cycles=cycle, status="detected")
    if life.cycles is None or (life.status == "detected" and life.cycles <= cycle):
        return life
    if (life.cycles, life.status) == (cycle, "at_fracture"):
        return life
    if life.status == "runout" and life.cycles < MIN_LOGGED_FRACTION * cycle:
        return life
    return Life(cycles=cycle, status="at_fracture", low=min(life.cycles, cycle), high=cycle)


def _remaining_notices(summary: Reduction, changes: ManualChanges) -> list[Notice]:
    answered: tuple[WarningType, ...] = ()
    if changes.life or set(summary.lives) <= set(changes.lives):
        answered = (*_ABOUT_THE_DETECTION, AMPLITUDE_VARIES)
    elif changes.fracture or changes.runout or "fracture" in changes.lives:
        answered = _ABOUT_THE_ENDING
    return [notice for notice in summary.warnings if all(notice.code != each.code for each in answered)]


def _change_notices(summary: Reduction, changes: ManualChanges, lives: dict[str, Life]) -> Iterator[Notice]:
    if changes.life:
        yield LIFE_BY_HAND.notice(f"The life was set by hand to {changes.life} cycles.")
    for name, own in changes.lives.items():
        yield LIFE_BY_HAND.notice(f"The {name} life was set by hand to {'more than ' * own.runout}{own.cycles} cycles.")
    if changes.fracture:
        yield from _fracture_notices(summary, changes.fracture)
    longest = max([changes.life or 0, *(own.cycles for own in changes.lives.values())])
    if longest > max(summary.cycles, changes.fracture if isinstance(changes.fracture, int) else 0) + 1:
        yield LIFE_BEYOND_RECORD.notice(
            f"The life set by hand, {longest} cycles, is beyond the last logged cycle, {summary.cycles}. "
            "Check the value."
        )
    if not summary.constant_amplitude and any(life.cycles for life in lives.values()):
        message = "The amplitude changes during the test, so the life set by hand must not be used in a fit."
        yield AMPLITUDE_VARIES.notice(message, "critical")
    fracture = lives.get("fracture", _NO_LIFE)
    later = [name for name, life in lives.items() if (life.cycles or 0) > (fracture.cycles or 0)]
    if fracture.status == "detected" and later:
        yield codes.LIFE_AFTER_FRACTURE.notice(
            f"The specimen broke at cycle {fracture.cycles}, but its life under {', '.join(later)} is longer. "
            "Check the lives that were set by hand."
        )


def _fracture_notices(summary: Reduction, fracture: int | str) -> Iterator[Notice]:
    last = _last_loaded(summary)
    cycle = fracture if isinstance(fracture, int) else last
    message = f"The sheet states that the specimen broke at cycle {cycle}."
    if last < MIN_LOGGED_FRACTION * cycle:
        message += (
            f" Its last logged cycle under load is {last}, so a criterion that was not met by then gives only a lower "
            "bound. Check the value, and that no file of the test is missing."
        )
    elif cycle < MIN_LOGGED_FRACTION * last:
        message += f" But the record shows load up to cycle {last}. Check the value."
    agrees = min(cycle, last) >= MIN_LOGGED_FRACTION * max(cycle, last)
    yield codes.FRACTURE_BY_HAND.notice(message, "note" if agrees else "caution")
