"""Long captures, as arrays: blocks of edges go in, and packed logs of findings come out.

Nothing here decides what a chip does. The plain model, rules and adviser do, and tests hold each
chip's `player` to them.
"""
