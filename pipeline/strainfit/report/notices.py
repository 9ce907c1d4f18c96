"""Saying each warning once, however many specimens share it."""

from collections.abc import Iterable, Sequence

from strainfit.core.models import Notice, gravest_first
from strainfit.core.wording import listing
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry


def shared_notices(sources: Iterable[tuple[str, Sequence[Notice]]], details: str = "") -> list[Notice]:
    """One warning of each kind, headed by the names of those that have it.

    Where their wordings differ the first stands for all, and the sentence `details` says where the others are.
    """
    kinds: dict[tuple[str, str], list[tuple[str, Notice]]] = {}
    for name, notices in sources:
        for notice in notices:
            kinds.setdefault((notice.code, notice.severity), []).append((name, notice))
    merged = []
    for entries in kinds.values():
        names = list(dict.fromkeys(name for name, _ in entries))
        first, notice = entries[0]
        if len({each.message for _, each in entries}) == 1:
            message = f"{listing(names)}: {notice.message}"
        else:
            own = " ".join(dict.fromkeys(each.message for name, each in entries if name == first))
            others = f" Likewise {listing(names[1:])}. {details}" if names[1:] else ""
            message = f"{first}: {own}{others}".strip()
        merged.append(notice.model_copy(update={"message": message}))
    return gravest_first(merged)


def own_notices(group: GroupResults, specimen: SpecimenEntry) -> list[Notice]:
    """The warnings to show with a specimen: those that the group's list does not give for it word for word."""
    peers = [other for other in group.specimens if other.used and other.name != specimen.name]

    def is_shared(notice: Notice) -> bool:
        wordings = {each.message for other in peers for each in other.warnings if each.code == notice.code}
        return specimen.used and wordings == {notice.message}

    return gravest_first(notice for notice in specimen.warnings if not is_shared(notice))
