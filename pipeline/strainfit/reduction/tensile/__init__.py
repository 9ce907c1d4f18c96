"""A tensile test: from its curve to stiffness, strength and ductility."""
