"""Figures for plotly.js, as plain dictionaries."""
