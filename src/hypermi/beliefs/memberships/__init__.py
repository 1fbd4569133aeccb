"""Overlapping groups from a partition, by passing messages between nodes and the homes of their edges."""
