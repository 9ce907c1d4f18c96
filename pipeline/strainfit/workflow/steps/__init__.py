"""What each rule does. A job imports only its own step, so that the per-specimen job starts quickly."""
