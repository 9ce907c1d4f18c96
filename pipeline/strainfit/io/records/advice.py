"""Warnings about one file, and the words that tell a user how to settle what the file leaves open."""

from collections.abc import Iterable
from pathlib import Path

from strainfit.core.models import Notice, Severity
from strainfit.io.headings.parsing import Column

_LISTED = 20
TENSION_REMEDY = "set `reading: {tension: negative}` in config.yaml, or use `--tension negative`"
GAUGE_REMEDY = "give gauge_length in the specimen sheet, or use `--gauge-length`"


class Remarks:
    """Collects the warnings about a file, each of them once."""

    def __init__(self, path: Path) -> None:
        self.path = path
        self.notices: list[Notice] = []

    def add(self, code: str, text: str, severity: Severity) -> None:
        notice = Notice(code=code, message=f"{self.path.name}: {text}", severity=severity)
        if notice not in self.notices:
            self.notices.append(notice)

    def note(self, code: str, text: str) -> None:
        self.add(code, text, "note")

    def caution(self, code: str, text: str) -> None:
        self.add(code, text, "caution")


def unit_remedy(channel: str, unit: str) -> str:
    return f'set `reading: {{units: {{{channel}: "{unit}"}}}}` in config.yaml, or use `--unit {channel}={unit}`'


def column_remedy(channel: str, name: str = "NAME") -> str:
    flag = f"{channel}={name}" if name.isalnum() else f'"{channel}={name}"'
    return f'set `reading: {{columns: {{{channel}: "{name}"}}}}` in config.yaml, or use `--column {flag}`'


def headings(columns: Iterable[Column]) -> str:
    named = [f'"{column.heading[:80]}"' for column in columns if column.heading]
    return ", ".join(named[:_LISTED]) + (f" and {len(named) - _LISTED} more" if len(named) > _LISTED else "")
