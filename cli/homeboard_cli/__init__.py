"""The `homeboard` command, the local stack and the Alexa simulator."""
