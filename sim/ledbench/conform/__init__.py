"""`ledbench conform`: builds a user's own design, and holds it to a chip's datasheet."""
