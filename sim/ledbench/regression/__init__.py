"""The seeded regression: jobs as pytest items, spread by pytest-xdist and by shard."""
