"""Hypergraphs and results, written to files. Nothing that a format cannot hold is dropped in silence.

Results come as the plain records of `records.py`, so that they can call the writers without a circle.
"""
