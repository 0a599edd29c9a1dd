"""`homeboard deploy` and `homeboard doctor`."""
