"""Comparing two results of one campaign."""

import math
from collections.abc import Iterator
from typing import Any

from strainfit.results.model import CampaignResults

# A relative difference that separates numerical rounding from a changed result. No test is this precise.
TOLERANCE = 1e-6


def differences(stored: CampaignResults, recomputed: CampaignResults) -> Iterator[tuple[str, str]]:
    """The name and the two values of each life, stable loop and constant that differs."""
    before, after = dict(_values(stored)), dict(_values(recomputed))
    for name, value in before.items():
        other = after.get(name)
        close = isinstance(value, float) and isinstance(other, float) and math.isclose(value, other, rel_tol=TOLERANCE)
        if value != other and not close:
            yield name, f"is stored as {value}, but is now calculated as {other}"


def _values(results: CampaignResults) -> Iterator[tuple[str, Any]]:
    for group in results.groups:
        for name, calibration in group.calibrations.items():
            yield from _leaves(f"{group.name} / {name}", calibration.model_dump(include={"constants", "flagged"}))
        for specimen in group.specimens:
            yield from _leaves(f"{group.name} / {specimen.name}", specimen.model_dump(include={"lives", "modulus"}))


def _leaves(name: str, content: Any) -> Iterator[tuple[str, Any]]:
    if isinstance(content, dict):
        for key, value in content.items():
            yield from _leaves(f"{name} / {key}", value)
    else:
        yield name, content
