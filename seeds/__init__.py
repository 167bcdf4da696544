"""Data that ships with the product: published tables, and a generator of a synthetic book."""
