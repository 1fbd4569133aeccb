"""Incidence arrays, and their cleaning."""
