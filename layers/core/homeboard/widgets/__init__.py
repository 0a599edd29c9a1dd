"""What devices should show, what they are known to hold, and the push of the difference."""
