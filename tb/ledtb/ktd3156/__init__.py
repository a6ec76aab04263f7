"""The KTD3156's bench."""
