"""Material cards, and their translation for solvers."""
