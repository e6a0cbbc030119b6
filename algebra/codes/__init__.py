"""The kinds of code, the views that they offer, and their encoders."""
