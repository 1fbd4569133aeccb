"""Python collections, frames, matrices and other libraries' hypergraphs."""
