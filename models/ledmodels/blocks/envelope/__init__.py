"""Parts of an envelope that more than one chip has. They import nothing of the models."""
