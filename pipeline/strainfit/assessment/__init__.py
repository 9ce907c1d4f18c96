"""Fatigue assessment with a card's constants: life, notches, multiaxial paths and high-cycle inelasticity."""
