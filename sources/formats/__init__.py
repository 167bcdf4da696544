"""Bytes into a grid of cells: text, Excel and Parquet."""
