"""The AP3156's bench."""
