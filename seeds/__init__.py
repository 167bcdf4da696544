"""Data that ships with the product: published tables, and a generator of a synthetic book.

``published`` and ``euro_rates`` hold the tables. ``demo`` makes the book, from the credit cycle in ``cycle``, the
sectors and grades in ``firms``, the prices and balance sheets in ``market``, the rates in ``economy``, and the loans'
terms in ``lending``. The generator is this product's own, and its parameters are invented.
"""
