"""Bytes into a grid of cells: text, Excel and Parquet, and a DataFrame likewise. Nothing here knows the input kinds."""
