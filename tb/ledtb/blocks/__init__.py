"""Tests, coverage and traffic that more than one chip has."""
