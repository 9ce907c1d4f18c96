"""The catalogue of warnings, with one module for each part of the program."""
