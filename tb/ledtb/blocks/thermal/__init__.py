"""Thermal shutdown, which every chip has."""
