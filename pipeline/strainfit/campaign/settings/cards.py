"""Which cards are written, and how the Chaboche model is fitted."""

from strainfit.core.models import Settings


class CardSettings(Settings):
    pass


class ChabocheSettings(Settings):
    enabled: bool = True
