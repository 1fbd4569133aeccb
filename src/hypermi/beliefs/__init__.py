"""Belief propagation and memberships, each with its model, messages and evidence."""
