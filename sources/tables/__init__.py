"""A grid of cells into a checked table of one kind.

1. ``choosing`` picks the sheet and the kind, by the ``layouts`` that its ``headers`` allow.
2. ``drafting`` puts the ``data_rows`` under our columns' names, and unfolds a ``wide`` table. The SEC's
   ``company_facts`` have no grid, and become a draft directly.
3. ``cells`` turns the draft's text into values, with ``dates``, ``numbers`` and ``units``.
4. ``rules`` checks what spans several cells.
"""
