"""Checks that the specimens of a group were tested under the same conditions, and fully reversed."""

from collections.abc import Iterator, Sequence

from strainfit.core.catalogue import diagnostics as codes
from strainfit.core.models import Notice
from strainfit.core.numbers import format_number
from strainfit.core.wording import name_list
from strainfit.model.observation import Observation

# Measured values scatter within one nominal condition. These limits compare the largest value with the smallest.
MAX_RATE_RATIO = 2.0
MAX_FREQUENCY_RATIO = 1.25
MAX_MODULUS_RATIO = 1.25
MAX_TEMPERATURE_DIFFERENCE = 15.0  # K
# A fully reversed test has a small mean stress too. The limit is a fraction of the stress amplitude.
MAX_MEAN_STRESS = 0.1
# Below this temperature in °C, the usual strain rates of testing have little effect on the life of a metal.
ELEVATED_TEMPERATURE = 100.0


def check_conditions(tests: Sequence[Observation], is_converted: bool = False) -> list[Notice]:
    """`is_converted` says that the fit has converted the tests to R = −1."""
    return [
        *_strain_rates(tests),
        *_temperatures(tests),
        *_moduli(tests),
        *([] if is_converted else _mean_stress(tests)),
    ]


def has_mixed_conditions(tests: Sequence[Observation]) -> bool:
    """Whether the strain rates or the temperatures differ enough to change the stress."""
    return any(notice.severity != "note" for notice in (*_strain_rates(tests), *_temperatures(tests)))


def _strain_rates(tests: Sequence[Observation]) -> Iterator[Notice]:
    timed = [(test.strain_rate, test) for test in tests if test.strain_rate and test.strain_rate > 0]
    rates = [rate for rate, _ in timed]
    if not rates or max(rates) <= MAX_RATE_RATIO * min(rates):
        return
    found = f"The strain rates range from {min(rates):.2g} to {max(rates):.2g} per second"
    frequencies = [rate / test.strain_amplitude for rate, test in timed if test.strain_amplitude]
    one_frequency = len(frequencies) == len(rates) and max(frequencies) <= MAX_FREQUENCY_RATIO * min(frequencies)
    if one_frequency and all((test.temperature or 0) < ELEVATED_TEMPERATURE for _, test in timed):
        yield codes.MIXED_STRAIN_RATES.notice(
            f"{found}, because all tests have the same frequency. This has little effect unless the material creeps.",
            "note",
        )
    else:
        yield codes.MIXED_STRAIN_RATES.notice(
            f"{found}, and one curve is fitted to these mixed strain rates. The rate affects both stress and life, "
            "especially at high temperature. Put each rate in a separate group."
        )


def _temperatures(tests: Sequence[Observation]) -> Iterator[Notice]:
    temperatures = [test.temperature for test in tests if test.temperature is not None]
    if temperatures and max(temperatures) - min(temperatures) > MAX_TEMPERATURE_DIFFERENCE:
        yield codes.MIXED_TEMPERATURES.notice(
            f"The temperatures range from {min(temperatures):.0f} to {max(temperatures):.0f} °C, and one curve is "
            "fitted to these mixed temperatures. Put each temperature in a separate group."
        )


def _moduli(tests: Sequence[Observation]) -> Iterator[Notice]:
    moduli = sorted((test.modulus, test.specimen) for test in tests if test.modulus)
    if moduli and moduli[-1][0] > MAX_MODULUS_RATIO * moduli[0][0]:
        low, high = (f"{format_number(modulus)} MPa ({specimen})" for modulus, specimen in (moduli[0], moduli[-1]))
        yield codes.MIXED_MODULI.notice(
            f"The moduli of the specimens range from {low} to {high}. This difference is too large for one material. "
            "Check the cross-sections, the extensometers and the temperatures."
        )


def _mean_stress(tests: Sequence[Observation]) -> Iterator[Notice]:
    fractions = {
        test.specimen: abs(test.mean_stress / test.stress_amplitude)
        for test in tests
        if test.mean_stress and test.stress_amplitude
    }
    if names := [name for name, fraction in fractions.items() if fraction > MAX_MEAN_STRESS]:
        yield codes.MEAN_STRESS.notice(
            f"The mean stress is up to {100 * max(fractions.values()):.0f} % of the stress amplitude in "
            f"{name_list(names)}. The fits treat every test as fully reversed. A tensile mean stress shortens the "
            "life, and a compressive one lengthens it. Exclude these tests to see how much the constants change."
        )
