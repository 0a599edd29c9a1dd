"""A household is one Alexa user id, with its devices and API keys."""
