"""The title block of the report, and what the laboratory states in it."""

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
    method: Text | None = None
    deviations: Text | None = None
    environment: Text | None = None
    date_received: Text | None = None
    test_dates: Text | None = None
    authorised_by: Text | None = None
    statements: list[Text] = []

    @field_validator("statements", mode="before")
    @classmethod
    def _as_list_of_texts(cls, given: object) -> object:
        statements = given if isinstance(given, list) else [given]
        if any(isinstance(statement, dict) for statement in statements):
            raise ValueError("A statement contains a colon, which YAML reads as a key. Put the statement in quotes.")
        return [statement for statement in statements if statement is not None]

    @field_validator("logo")
    @classmethod
    def _check_logo_suffix(cls, logo: str | None) -> str | None:
        if logo is not None and not logo.lower().endswith((".png", ".jpg", ".jpeg")):
            raise ValueError("The logo must be a PNG or JPEG file. Its name must end in .png, .jpg or .jpeg.")
        return logo

    def files(self) -> list[str]:
        """The input files that these settings name."""
        return [] if self.logo is None else [self.logo]
