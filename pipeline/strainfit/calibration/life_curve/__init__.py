"""The life curve: life against amplitude, with its uncertainty, whether or not the constants can be separated."""
