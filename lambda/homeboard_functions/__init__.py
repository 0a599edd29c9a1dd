"""The four Lambda functions. Each translates an event, calls the core and replies."""
