"""Data that ships with the product: published tables, and a generator of a synthetic book.

``published`` holds the tables. ``demo`` makes the book, from the credit cycle in ``cycle``, the sectors and grades in
``firms``, the prices and balance sheets in ``market``, and the rates in ``economy``. The generator is this product's
own, and its parameters are invented.
"""
