"""Parts of messages: symbols, counts, lists of names and spelling suggestions."""

import difflib
import re
from collections.abc import Sequence

SYMBOLS = {"sigma_f": "σf'", "b": "b", "epsilon_f": "εf'", "c": "c", "K": "K'", "n": "n'", "B": "B", "C": "C"}

_MOST_NAMES = 12


def counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def listing(names: Sequence[str], conjunction: str = "and") -> str:
    """A, B and C."""
    return f" {conjunction} ".join(part for part in (", ".join(names[:-1]), *names[-1:]) if part)


def short_list(items: Sequence[str], limit: int) -> str:
    """At most `limit` items, and the number of the others: A, B and 3 more."""
    return ", ".join(items[:limit]) + (f" and {len(items) - limit} more" if len(items) > limit else "")


def name_list(names: Sequence[str]) -> str:
    """Specimens in order, and of many only the first."""
    names = sorted(names, key=lambda name: (len(name), name))
    more = len(names) - _MOST_NAMES
    return ", ".join(names) if more <= 1 else f"{', '.join(names[:_MOST_NAMES])} and {more} more"


def suggestion(word: str, known: Sequence[str], otherwise: str = "") -> str:
    """The remedy for a word that is not in `known`: the closest match, else `otherwise`, else all the choices."""
    by_case = {name.casefold(): name for name in known}
    if close := difflib.get_close_matches(word.casefold(), by_case, n=1):
        return f'Did you mean "{by_case[close[0]]}"?'
    return otherwise or f"Use one of: {', '.join(known)}."


def natural_order(name: str) -> tuple[list[str], str]:
    """The sort key that puts S2 before S10."""
    return [part.zfill(20) if part.isdigit() else part for part in re.split(r"(\d+)", name.casefold())], name
