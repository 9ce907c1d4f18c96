"""The one path by which any table is read, however it was saved."""
