"""Which uses of the constants the report works out."""

from strainfit.core.models import Settings


class AssessmentSettings(Settings):
    pass
