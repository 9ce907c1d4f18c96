"""Whether the specimens of a group were tested alike, and fully reversed."""

from collections.abc import Sequence

from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import name_list
from strainfit.model.observation import Observation

# Measured rates, temperatures and moduli scatter, and a fully reversed test carries a little mean stress.
_SAME_RATE = 2.0
_SAME_TEMPERATURE = 15.0
_SAME_MODULUS = 1.25
_SMALL_MEAN_STRESS = 0.1
_WARM = 100.0  # °C; below it the usual rates of testing hardly move a metal's life


def condition_notices(observations: Sequence[Observation]) -> list[Notice]:
    checks = (_strain_rates, _temperatures, _moduli, _mean_stress)
    return [notice for check in checks if (notice := check(observations))]


def mixes_conditions(observations: Sequence[Observation]) -> bool:
    """Whether rate or temperature differ enough to move the stress."""
    return any(
        notice and notice.severity != "note" for notice in (_strain_rates(observations), _temperatures(observations))
    )


def _strain_rates(observations: Sequence[Observation]) -> Notice | None:
    timed = [one for one in observations if one.strain_rate and one.strain_rate > 0]
    rates = [one.strain_rate or 0 for one in timed]
    if not rates or max(rates) <= _SAME_RATE * min(rates):
        return None
    spread = f"The strain rates run from {min(rates):.2g} to {max(rates):.2g} per second"
    frequencies = [rate / one.strain_amplitude for rate, one in zip(rates, timed, strict=True) if one.strain_amplitude]
    one_frequency = len(frequencies) == len(rates) and max(frequencies) <= 1.25 * min(frequencies)
    if one_frequency and all((one.temperature or 0) < _WARM for one in timed):
        message = f"{spread}, because the tests share one frequency. This matters little unless the material creeps."
        return Notice(code="mixed_strain_rates", message=message, severity="note")
    return Notice(
        code="mixed_strain_rates",
        message=f"{spread}, and the fits take these mixed strain rates for one. Rate moves both stress and life, "
        "above all when hot. Give each rate a group of its own.",
    )


def _temperatures(observations: Sequence[Observation]) -> Notice | None:
    temperatures = [one.temperature for one in observations if one.temperature is not None]
    if not temperatures or max(temperatures) - min(temperatures) <= _SAME_TEMPERATURE:
        return None
    return Notice(
        code="mixed_temperatures",
        message=f"The temperatures run from {min(temperatures):.0f} to {max(temperatures):.0f} °C, and the fits take "
        "these mixed temperatures for one. Give each temperature a group of its own.",
    )


def _moduli(observations: Sequence[Observation]) -> Notice | None:
    moduli = sorted((one.modulus, one.specimen) for one in observations if one.modulus)
    if not moduli or moduli[-1][0] <= _SAME_MODULUS * moduli[0][0]:
        return None
    softest, stiffest = (f"{format_number(modulus)} MPa ({specimen})" for modulus, specimen in (moduli[0], moduli[-1]))
    return Notice(
        code="mixed_moduli",
        message=f"The specimens' moduli run from {softest} to {stiffest}, which is more than one material varies. "
        "Check their cross-sections, extensometers and temperatures.",
    )


def _mean_stress(observations: Sequence[Observation]) -> Notice | None:
    shares = {
        one.specimen: abs(one.mean_stress / one.stress_amplitude)
        for one in observations
        if one.mean_stress and one.stress_amplitude
    }
    loaded = sorted(
        (name for name, share in shares.items() if share > _SMALL_MEAN_STRESS), key=lambda name: (-shares[name], name)
    )
    if not loaded:
        return None
    return Notice(
        code="mean_stress",
        message=f"The mean stress is up to {100 * shares[loaded[0]]:.0f} % of the stress amplitude, in "
        f"{name_list(loaded)}. The fits take every test as fully reversed, and a tensile mean "
        "stress shortens life while a compressive one lengthens it. Exclude these tests to see how much it matters.",
    )
