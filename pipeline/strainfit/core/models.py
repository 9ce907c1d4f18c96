"""The base classes of settings and results, and the small types that results share."""

from collections.abc import Iterable
from typing import Literal, get_args

from pydantic import BaseModel, ConfigDict, Field

SCHEMA = 1


class Settings(BaseModel):
    """Values that a user types. An unknown key is an error."""

    model_config = ConfigDict(
        extra="forbid", frozen=True, allow_inf_nan=False, coerce_numbers_to_str=True, defer_build=True
    )


class Result(BaseModel):
    """Computed values. A value that cannot be computed is None, with a warning. NaN is refused."""

    model_config = ConfigDict(
        frozen=True, allow_inf_nan=False, defer_build=True, validate_by_name=True, serialize_by_alias=True
    )


Severity = Literal["note", "caution", "critical"]


class Notice(Result):
    """A warning: a stable snake_case code for programs, and whole sentences for people.

    A `note` says what was done, a `caution` that a result may be wrong, and `critical` that it must not be used.
    """

    code: str
    message: str
    severity: Severity = "caution"


def most_severe_first(notices: Iterable[Notice]) -> list[Notice]:
    """The warnings in order of severity, without repeats."""
    return sorted(dict.fromkeys(notices), key=lambda notice: -get_args(Severity).index(notice.severity))


class Answer(Result):
    """A result that is printed or stored as a JSON object of its own."""

    schema_version: int = Field(default=SCHEMA, alias="schema")
    warnings: list[Notice] = []


class Estimate(Result):
    """A value and its 95 % interval."""

    value: float | None = None
    low: float | None = None
    high: float | None = None
