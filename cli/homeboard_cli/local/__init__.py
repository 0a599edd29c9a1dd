"""The four functions on this machine."""
