"""The STH4156's bench."""
