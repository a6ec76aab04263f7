"""The sinks, pump and protections of the STH4156 and AP3156."""
