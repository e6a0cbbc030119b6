"""Errors, argument checks, limits, cores and files: what every other layer leans on."""
