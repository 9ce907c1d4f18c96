"""The warnings about one machine file, and the remedies that several messages share."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from pathlib import Path

from strainfit.core.models import Notice, Severity
from strainfit.core.warning_type import WarningType
from strainfit.core.wording import short_list
from strainfit.io.headings.parsing import Column

_MAX_LISTED = 20
TENSION_REMEDY = "set `reading: {tension: negative}` in config.yaml, or use `--tension negative`"


@dataclass
class FileWarnings:
    """Collects the warnings about a file. Each begins with the name of the file, and appears only once."""

    path: Path
    notices: list[Notice]

    def add(self, warning: WarningType, message: str, severity: Severity | None = None) -> None:
        if (notice := warning.notice(f"{self.path.name}: {message}", severity)) not in self.notices:
            self.notices.append(notice)


def unit_remedy(channel: str, unit: str) -> str:
    return f'set `reading: {{units: {{{channel}: "{unit}"}}}}` in config.yaml, or use `--unit {channel}={unit}`'


def column_remedy(channel: str, name: str = "NAME") -> str:
    return columns_remedy({channel: name})


def columns_remedy(names: Mapping[str, str]) -> str:
    keys = ", ".join(f'{channel}: "{name}"' for channel, name in names.items())
    flags = (f"{channel}={name}" if name.isalnum() else f'"{channel}={name}"' for channel, name in names.items())
    return f"set `reading: {{columns: {{{keys}}}}}` in config.yaml, or use `--column {' --column '.join(flags)}`"


def headings(columns: Iterable[Column]) -> str:
    named = [f'"{column.heading[:80]}"' for column in columns if column.heading]
    return short_list(named, _MAX_LISTED)
