"""An account's cameras and their detections, and what Alexa is told about them."""
