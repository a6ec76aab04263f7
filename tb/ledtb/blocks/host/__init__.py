"""A host controller in loop-back with its core."""
