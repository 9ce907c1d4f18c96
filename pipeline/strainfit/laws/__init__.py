"""Material laws: constants in, curves and their inverses out."""
