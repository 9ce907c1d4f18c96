"""The laboratory's title block."""

from strainfit.core.models import Settings


class ReportSettings(Settings):
    laboratory: str | None = None
