"""Partitions for a search to start from."""
