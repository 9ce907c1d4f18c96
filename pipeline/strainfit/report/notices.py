"""Merging the warnings of several specimens, so that each is shown once."""

from collections.abc import Iterable, Sequence

from strainfit.core.models import Notice, most_severe_first
from strainfit.core.wording import listing
from strainfit.results.model import GroupResults
from strainfit.results.specimen import SpecimenEntry


def shared_notices(sources: Iterable[tuple[str, Sequence[Notice]]], details: str = "") -> list[Notice]:
    """One warning for each code and severity, starting with the names of the sources that have it.

    If their messages differ, that of the first source is shown, and the sentence `details` says where the others are.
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
            others = f" This warning also applies to {listing(names[1:])}. {details}" if names[1:] else ""
            message = f"{first}: {own}{others}".strip()
        merged.append(notice.model_copy(update={"message": message}))
    return most_severe_first(merged)


def own_notices(group: GroupResults, specimen: SpecimenEntry) -> list[Notice]:
    """The warnings to show with a specimen: all but those that the group's list already shows in full."""
    peers = [other for other in group.specimens if other.used and other.name != specimen.name]

    def is_shared(notice: Notice) -> bool:
        messages = {each.message for other in peers for each in other.warnings if each.code == notice.code}
        return specimen.used and messages == {notice.message}

    return most_severe_first(notice for notice in specimen.warnings if not is_shared(notice))


def as_footnote(notices: Iterable[Notice]) -> str:
    """The messages as running text, each followed by its code."""
    return " ".join(f"{notice.message} [{notice.code}]" for notice in notices)
