"""Upper bounds on the size of a code, each only for the channels where it holds."""
