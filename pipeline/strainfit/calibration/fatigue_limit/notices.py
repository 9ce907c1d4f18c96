"""The warnings about the fatigue limit."""

from collections.abc import Iterable, Iterator

from strainfit.calibration.fatigue_limit.detection import contradicted_runouts
from strainfit.calibration.fatigue_limit.model import FatigueLimit, Quantity
from strainfit.calibration.fatigue_limit.wording import amplitude_text, limit_message
from strainfit.calibration.specimens import Specimens
from strainfit.core.catalogue import fatigue_limit as codes
from strainfit.core.models import Estimate, Notice
from strainfit.core.wording import name_list

# The ratio of the two ends of the limit's interval. A few tests near the limit give about 1.2.
MAX_INTERVAL_RATIO = 1.4


def limit_notices(limit: FatigueLimit | None, specimens: Specimens) -> list[Notice]:
    """The warnings about the limit itself, and about the lives that the settings ask for."""
    notices = list(_contradicted_runouts(specimens))
    if limit is None:
        return [*notices, *_possible_limit(specimens)]
    requested = specimens.settings.strain_amplitudes
    return [*notices, *_uncertain_limit(limit), *requested_life_notices(limit.strain_amplitude, requested, "strain")]


def requested_life_notices(limit: Estimate, amplitudes: Iterable[float], quantity: Quantity) -> Iterator[Notice]:
    """A warning for each amplitude that is at or below the limit, or may be."""
    for amplitude in amplitudes:
        if limit.value is None or amplitude > (limit.high or limit.value):
            continue
        subject = f"The {quantity} amplitude of {amplitude_text(amplitude, quantity)}"
        yield codes.BELOW_FATIGUE_LIMIT.notice(limit_message(subject, limit, quantity, amplitude <= limit.value))


def _uncertain_limit(limit: FatigueLimit) -> Iterator[Notice]:
    low, high = limit.amplitude.low, limit.amplitude.high
    if low and high and high > MAX_INTERVAL_RATIO * low:
        ends = " and ".join(amplitude_text(end, limit.controlled) for end in (low, high))
        yield codes.FATIGUE_LIMIT_UNCERTAIN.notice(
            f"The tests show only that the fatigue limit is between {ends}. {codes.FATIGUE_LIMIT_UNCERTAIN.remedy}"
        )


def _contradicted_runouts(specimens: Specimens) -> Iterator[Notice]:
    contradicted = contradicted_runouts(specimens.amplitude, specimens.cycles, specimens.runout) & specimens.with_life
    if contradicted.any():
        yield codes.RUNOUT_ABOVE_FAILURES.notice(
            "These runouts lasted much longer than the specimens that failed at far lower amplitudes, so a fatigue "
            f"limit does not explain them: {name_list(specimens.named(contradicted))}. They are kept in the fits, and "
            f"make the fitted lives longer. {codes.RUNOUT_ABOVE_FAILURES.remedy}"
        )


def _possible_limit(specimens: Specimens) -> Iterator[Notice]:
    if found := specimens.limit_detection:
        yield codes.POSSIBLE_FATIGUE_LIMIT.notice(
            "These runouts lasted longer than the failures predict, but the tests are too few to show a fatigue limit: "
            f"{name_list(specimens.named(found.below))}. They are kept in the fits as lower bounds of life. If they "
            f"are below a fatigue limit, the fitted long lives are too long. {codes.POSSIBLE_FATIGUE_LIMIT.remedy}"
        )
