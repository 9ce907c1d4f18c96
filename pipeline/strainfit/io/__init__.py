"""The input layer: every file that a user supplies is read here."""
