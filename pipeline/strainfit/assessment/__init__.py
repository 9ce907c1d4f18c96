"""Constants put to use: life, notches, multiaxial paths and high-cycle inelasticity."""
