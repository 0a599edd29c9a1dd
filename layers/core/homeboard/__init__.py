"""Homeboard's core. Only `homeboard.alexa` is a public library; the rest serves the four functions."""
