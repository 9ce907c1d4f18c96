"""Forms of warning that several steps of the reduction use."""

from strainfit.core.arrays import IntArray
from strainfit.core.models import Notice
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import counted, short_list


def count_notices(warning: WarningType, count: int, noun: str) -> list[Notice]:
    """The warning's meaning, followed by the number of cases. There is no warning if that number is zero."""
    return [warning.notice(f"{warning.meaning.removesuffix('.')} ({counted(count, noun)}).")] if count else []


def cycle_list(cycles: IntArray | list[int], shown: int = 5) -> str:
    return f"cycle{'s' if len(cycles) > 1 else ''} {short_list([str(cycle) for cycle in cycles], shown)}"
