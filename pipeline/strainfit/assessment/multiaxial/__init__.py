"""Life on any strain path, from the prismatic hull of its deviatoric strain (Mamiya et al.)."""
