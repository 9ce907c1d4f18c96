"""The commands. Each reads its options, calls the package, and prints the result."""
