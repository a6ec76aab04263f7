"""The one-wire interface of the STH4156 and AP3156."""
