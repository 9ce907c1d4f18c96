"""The types that all stages share: the material, a specimen's observation and the settings."""
