"""Parts of a model that more than one chip has."""
