"""Material laws: the curves that a set of constants describes, and their inverses."""
