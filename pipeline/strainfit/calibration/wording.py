"""Counts and lists of names, as sentences give them."""

from collections.abc import Sequence

_MOST_NAMES = 12


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listing(names: Sequence[str]) -> str:
    """A, B and C."""
    return " and ".join(part for part in (", ".join(names[:-1]), *names[-1:]) if part)


def name_list(names: Sequence[str]) -> str:
    """Specimens in order, and of many only the first."""
    names = sorted(names, key=lambda name: (len(name), name))
    more = len(names) - _MOST_NAMES
    return ", ".join(names) if more <= 1 else f"{', '.join(names[:_MOST_NAMES])} and {more} more"
