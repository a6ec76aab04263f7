"""The STP16CPC26's bench."""
