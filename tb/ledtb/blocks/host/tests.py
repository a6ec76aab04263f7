"""Tests that apply to every host controller."""
