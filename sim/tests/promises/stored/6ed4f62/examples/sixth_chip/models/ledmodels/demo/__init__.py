"""A made-up chip, as small as one can be."""
