"""One pyuvm environment for every chip; each chip's folder adds only what is its own."""
