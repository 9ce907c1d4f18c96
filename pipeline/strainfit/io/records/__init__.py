"""Machine files: from a record or a peak log to channels in MPa, mm/mm and s."""
