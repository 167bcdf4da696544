"""A grid of cells into a checked table of one kind.

1. ``choosing`` picks the sheet and the kind, by ``finding`` the ``shapes`` that its ``headers`` allow.
2. ``drafting`` weighs what the whole ``page`` shows: which are the ``data_rows``, which of the ``candidates`` is each
   of our columns, and what ``titles`` and unused columns say of ``currencies``, ``yields`` and ``horizons``. It puts
   the rows under our columns' names, and unfolds a ``wide`` table. The SEC's ``company_facts`` have no grid, and
   become a draft directly.
3. ``cells`` turns the draft's text into values, with ``dates``, ``numbers``, ``units`` and ``terms``.
4. ``rules`` checks what spans several cells, and ``plausibility`` the figures as a whole.

A reading is taken when the evidence agrees, and noted. Else it is a warning or a refusal, which says what settles it.
"""
