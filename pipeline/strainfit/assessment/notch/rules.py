"""The notch rules. They are defined in `laws`, because the config needs them too."""

from strainfit.laws.notch_rules import RULES as RULES
