"""What every stage shares: errors, warnings, result models and safe writing."""
