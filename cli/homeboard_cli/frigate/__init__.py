"""Takes detections from the Frigate network video recorder to Homeboard, and deletions back."""
