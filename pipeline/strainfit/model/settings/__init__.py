"""The sections of config.yaml, one module for each stage that they steer."""
