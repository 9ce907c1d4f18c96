"""The laboratory's title block."""

import datetime
from typing import Annotated

from pydantic import BeforeValidator, field_validator

from strainfit.core.models import Settings

# YAML reads 2025-03-14 as a date, and a report number can look like one.
Text = Annotated[str, BeforeValidator(lambda value: str(value) if isinstance(value, datetime.date) else value)]


class ReportSettings(Settings):
    """Free text, printed as it is. `logo` is the path of an image, relative to config.yaml."""

    title: Text | None = None
    laboratory: Text | None = None
    address: Text | None = None
    customer: Text | None = None
    number: Text | None = None
    author: Text | None = None
    date: Text | None = None
    logo: str | None = None

    @field_validator("logo")
    @classmethod
    def _check_logo_suffix(cls, logo: str | None) -> str | None:
        if logo is not None and not logo.lower().endswith((".png", ".jpg", ".jpeg")):
            raise ValueError("The logo must be a PNG or JPEG file. Its name must end in .png, .jpg or .jpeg.")
        return logo

    def files(self) -> list[str]:
        """The input files that these settings name."""
        return [] if self.logo is None else [self.logo]
