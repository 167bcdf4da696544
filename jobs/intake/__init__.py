"""Inputs into the store: files, the inbox and web feeds, and the undoing of a wrong load."""
