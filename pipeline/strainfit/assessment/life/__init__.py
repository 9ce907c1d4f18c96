"""Life at a strain amplitude, with mean stress and biaxial stress (Durán et al. 2018)."""
