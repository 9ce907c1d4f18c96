"""Column headings: their units, and the quantities that they name."""
