"""Machine files in, channels in MPa, mm/mm and s out."""
