"""An entry of the catalogue of warnings. A warning can only be raised through its entry."""

from collections.abc import Iterable
from dataclasses import dataclass

from strainfit.core.models import Notice, Severity


@dataclass(frozen=True)
class WarningType:
    """What one warning code means, what triggers it, and what the user should do.

    A threshold stays beside the code that applies it. `trigger` quotes it by its dotted name below the package, with
    an optional format: "The stress exceeds {core.physical_limits.MAX_STRESS:g} MPa." The format `%` prints per cent.

    `severity` is the usual one. If there are `other_severities`, `trigger` says when they apply.
    """

    code: str
    severity: Severity
    meaning: str
    trigger: str
    remedy: str
    other_severities: tuple[Severity, ...] = ()

    def notice(self, message: str, severity: Severity | None = None) -> Notice:
        """The warning for one case. `message` names the place, the values that were found, and the remedy."""
        if severity not in (None, self.severity, *self.other_severities):
            raise ValueError(f"The catalogue does not list the severity {severity} for {self.code}.")
        return Notice(code=self.code, message=message, severity=severity or self.severity)

    def is_in(self, notices: Iterable[Notice]) -> bool:
        return any(notice.code == self.code for notice in notices)
