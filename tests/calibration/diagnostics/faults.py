"""Faults to add to a simulated campaign, whose specimens run from the highest strain to the lowest."""


def changed(tests, places, **factors):
    return [
        one.model_copy(update={name: getattr(one, name) * factor for name, factor in factors.items()})
        if place in places
        else one
        for place, one in enumerate(tests)
    ]


def with_outlier(tests, factor=0.1):
    return changed(tests, [len(tests) // 2], cycles=factor)


def with_fatigue_limit(tests, factor=20):
    """The lowest level lasts longer than the power laws predict."""
    lowest = min(one.strain_amplitude for one in tests)
    return changed(tests, [place for place, one in enumerate(tests) if one.strain_amplitude == lowest], cycles=factor)
