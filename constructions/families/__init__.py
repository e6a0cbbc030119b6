"""The families of codes. Each module holds a construction, and its entry for the catalogue."""
