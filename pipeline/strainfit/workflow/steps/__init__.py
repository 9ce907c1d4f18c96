"""What each rule does. Only the step that a job runs is imported, which keeps the per-specimen job light."""
