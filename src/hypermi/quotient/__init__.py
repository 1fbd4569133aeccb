"""The hypergraph as kernels see it."""
