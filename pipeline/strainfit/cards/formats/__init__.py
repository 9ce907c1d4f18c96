"""Solver formats. To add one, add a module that defines a `SolverFormat`; the registry finds it."""
