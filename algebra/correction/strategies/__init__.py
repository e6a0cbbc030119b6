"""One module for each way to prove and to decode."""
